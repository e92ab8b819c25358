const USUAL_PORT = '15002';

/** Reads Spark's own form of address, such as `sc://host:15002/;use_ssl=true;token=SECRET`. */
export function readAddress(text: string): {
  address: string;
  usesTls: boolean;
  token?: string;
  user: string;
} {
  const [place, ...options] = text.split(';');
  const { hostname, port } = new URL(place);
  const option = (name: string): string | undefined => {
    const value = options.find((one) => one.startsWith(`${name}=`))?.slice(name.length + 1);
    return value && decodeURIComponent(value);
  };
  return {
    address: `${hostname}:${port || USUAL_PORT}`,
    usesTls: option('use_ssl') === 'true',
    token: option('token'),
    user: option('user_id') ?? 'assay',
  };
}
