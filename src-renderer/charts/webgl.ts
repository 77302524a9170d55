let available: boolean | undefined;

/** Remote desktops and machines with a blocked graphics driver have none. */
export function hasWebGl(): boolean {
  available ??= document.createElement('canvas').getContext('webgl') !== null;
  return available;
}
