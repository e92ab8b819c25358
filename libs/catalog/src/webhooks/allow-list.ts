/** Whether the URL has the origin of an entry, and lies under its path. */
export function isAllowed(url: URL, allowList: readonly string[]): boolean {
  // A server might decode these into a way out of the allowed path.
  if (url.username || url.password || /%2e|%2f|%5c/i.test(url.pathname)) return false;
  return allowList.some((entry) => {
    const allowed = new URL(entry);
    return (
      url.origin === allowed.origin && `${url.pathname}/`.startsWith(allowed.pathname.replace(/\/?$/, '/'))
    );
  });
}
