import { useEffect, useMemo, useState } from 'react';
import { navigate, useSearch } from 'wouter/use-browser-location';
import type { z } from 'zod';

type Changes = Record<string, string | null | undefined>;

const DEBOUNCE_MS = 350;

/** Changes the query string. An empty value removes its parameter. */
export function setParams(changes: Changes, { replace = true } = {}): void {
  const params = new URLSearchParams(location.search);
  for (const [name, value] of Object.entries(changes)) {
    if (value) params.set(name, value);
    else params.delete(name);
  }
  navigate(`${location.pathname}${params.size > 0 ? '?' : ''}${params}`, { replace });
}

/** Views keep their state in the URL, so that it can be shared. */
export function useParam(name: string): string {
  return new URLSearchParams(useSearch()).get(name) ?? '';
}

/** Undefined if it is absent, or is not what the schema describes. */
export function useJsonParam<Value>(name: string, schema: z.ZodType<Value>): Value | undefined {
  const text = useParam(name);
  return useMemo(() => {
    try {
      return schema.safeParse(JSON.parse(text)).data;
    } catch {
      return undefined;
    }
  }, [text, schema]);
}

/** The text once it has stopped changing. */
export function useDebounced(text: string): string {
  const [debounced, setDebounced] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setDebounced(text), DEBOUNCE_MS);
    return () => clearTimeout(timer);
  }, [text]);
  return debounced;
}

/** Keeps what is being typed in the URL. It is debounced, since browsers limit how often the URL may change. */
export function useKeptInUrl(name: string, text: string): string {
  const debounced = useDebounced(text);
  useEffect(() => setParams({ [name]: debounced }), [name, debounced]);
  return debounced;
}
