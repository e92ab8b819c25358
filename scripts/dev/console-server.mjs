import react from '@vitejs/plugin-react-swc';
import { createServer } from 'vite';
import config from '../../apps/console/vite.config.js';

const API_PATHS = String.raw`^/(v1|graphql|openapi\.json|healthz|readyz|metrics)([/?]|$)`;

const SERVICE_DOWN = JSON.stringify({
  code: 'UNAVAILABLE',
  detail: 'The service is not running. The output of `npm run dev` says why.',
});

// The plugin that it recommends instead has a peer dependency that conflicts with Jest's Babel.
const fastRefresh = react({ disableOxcRecommendation: true });

/** Vite's development server for the console. It proxies the API to `service`, and closes it when it closes. */
export function createConsoleServer(service) {
  return createServer({
    ...config,
    clearScreen: false,
    plugins: [fastRefresh, { name: 'close-service', closeBundle: () => service.close() }],
    server: { host: '127.0.0.1', proxy: { [API_PATHS]: proxyTo(service) } },
  });
}

function proxyTo(service) {
  let options;
  return {
    ws: true,
    configure: (_proxy, proxyOptions) => (options = proxyOptions),
    // A change to the contract reloads the page while the service restarts, so requests wait for it.
    async bypass(request, response) {
      await service.whenIdle();
      options.target = service.url;
      if (service.url) return undefined;
      // A WebSocket upgrade has no response object. False makes Vite refuse it.
      if (!response) return false;
      response.writeHead(503, { 'content-type': 'application/problem+json' }).end(SERVICE_DOWN);
      // A path tells Vite not to proxy the request.
      return request.url;
    },
  };
}
