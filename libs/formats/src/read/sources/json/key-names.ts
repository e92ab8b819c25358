// What APIs usually call the parts of a response. A name is evidence for a reading, not proof.

const anyOf = (names: string): ((name: string) => boolean) => {
  const pattern = new RegExp(`^(?:${names.trim().split(/\s+/).join('|')})$`);
  return (name) => pattern.test(name.toLowerCase().replace(/[^a-z0-9]/g, ''));
};

export const isRowsName =
  anyOf(`data rows records results? items values? features entries hits edges nodes docs
  documents observations rowset elements list content`);

/** For the column names of rows that are arrays. */
export const isHeaderName = anyOf('columns cols fields headers? column(names|headers) fieldnames meta');

export const isPagingName =
  anyOf(`page pages perpage page(size|number|info|count|token) (current|last|total)pages?
  paging pagination offset cursor next(page)?(url|token|cursor|link)? odatanextlink has(more|next)(page)?`);

/** For an object that describes the response. */
export const isMetadataName = anyOf(`meta metadata schema paging pagination pageinfo links shards extensions
  (response)?headers? request parameters (current|minutely15|hourly|daily)units`);

/** For a list that comes beside the records. */
export const isAncillaryName = anyOf('included errors warnings facets links columns fields');

const isStatusName =
  anyOf(`status(code)? success ok errors? message msg code count total(count|results|items|hits)?
  limit size start prev(ious)? took timedout maxscore numfound (api)?version requestid kind etag jsonrpc help uids
  lastupdated odata[a-z]+`);

/** For a member that says nothing about the thing that the document describes. */
export const isEnvelopeName = (name: string): boolean =>
  isStatusName(name) || isPagingName(name) || isMetadataName(name);

/** For a member that is the whole answer, and so may be null or an object when there is none. */
export const isPayloadName = anyOf('data results?');

const isRemarkName =
  anyOf(`[a-z]*(errors?|warnings?|messages|links|facets) facet[a-z]+ errs failures problems issues notices
  notifications notes alerts hints infos? debug diagnostics logs traces? suggest(ions)? spellcheck filters sorts?
  includes params query`);

/** For a member that is not the result of a response whose usual place for records is empty. */
export const isAsideName = (name: string): boolean =>
  isEnvelopeName(name) || isAncillaryName(name) || isRemarkName(name);

/** For the array that parallel arrays are usually measured along. */
export const isAxisName = anyOf('(date)?times? dates? timestamps? years? t index ids?');

export const isNumberOrDate = (key: string): boolean => /^-?\d[\d.:TZ +/-]*$/.test(key);

/** Such as k1, DE, a UUID, an email address or a Firebase push id. */
export const isIdLike = (key: string): boolean => /\d|@.|^[A-Z]{2,5}$|^-[\w-]{19}$/.test(key);
