const DEFAULT_PORT = '15002';

/** Parses a Spark Connect URL, such as `sc://host:15002/;use_ssl=true;token=SECRET`. */
export function parseAddress(text: string): {
  address: string;
  usesTls: boolean;
  token?: string;
  user: string;
} {
  const [url, ...options] = text.split(';');
  const { hostname, port } = new URL(url);
  const option = (name: string): string | undefined => {
    const value = options.find((one) => one.startsWith(`${name}=`))?.slice(name.length + 1);
    return value && decodeURIComponent(value);
  };
  return {
    address: `${hostname}:${port || DEFAULT_PORT}`,
    usesTls: option('use_ssl') === 'true',
    token: option('token'),
    user: option('user_id') ?? 'assay',
  };
}
