/** For ESLint, which cannot read the types of a component that a .ts file imports. vue-tsc reads the real ones. */
declare module '*.vue' {
  const component: import('vue').DefineComponent;
  export default component;
}
