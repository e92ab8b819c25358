// Swagger UI comes built, so it is copied as it is.
import scriptUrl from 'swagger-ui-dist/swagger-ui-bundle.js?url';
import 'swagger-ui-dist/swagger-ui.css';
import { keyStore } from '../api/session.js';

interface SwaggerRequest {
  headers: Record<string, string>;
}

declare const SwaggerUIBundle: (options: object) => { preauthorizeApiKey(scheme: string, key: string): void };

// The curl commands on the page show this. The real key replaces it only when a request is sent.
const PLACEHOLDER = '$ASSAY_KEY';

function withKey(request: SwaggerRequest): SwaggerRequest {
  if (request.headers.Authorization === `Bearer ${PLACEHOLDER}`)
    request.headers.Authorization = `Bearer ${keyStore.get()}`;
  return request;
}

function show(): void {
  const page = SwaggerUIBundle({
    url: '/openapi.json',
    dom_id: '#root',
    validatorUrl: null,
    defaultModelsExpandDepth: 0,
    showMutatedRequest: false,
    requestInterceptor: withKey,
    onComplete: () => keyStore.get() !== null && page.preauthorizeApiKey('bearer', PLACEHOLDER),
  });
}

document.head.append(Object.assign(document.createElement('script'), { src: scriptUrl, onload: show }));
