/** What a statement of several accounts at once writes where an account's number would be. */
const ALL_ACCOUNTS =
  /^[<([]?(totals?|all|all[ _-]?(\w+ )?accounts|custaccs|multi(ple)?|(consolidated|combined)( accounts)?)[>)\]]?$/i;

/** Undefined for "all accounts", which names none: its positions may be those of any. */
export const namedAccount = (account = ''): string | undefined =>
  account === '' || ALL_ACCOUNTS.test(account) ? undefined : account;
