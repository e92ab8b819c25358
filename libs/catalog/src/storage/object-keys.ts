// Keys are made of ids and numbers alone. No user's text is ever part of one.

export const projectPrefix = (projectId: string): string => `projects/${projectId}/`;

export const uploadsPrefix = (projectId: string): string => `${projectPrefix(projectId)}uploads/`;

export const uploadPrefix = (projectId: string, uploadId: string): string =>
  `${uploadsPrefix(projectId)}${uploadId}/`;

export const uploadPartKey = (projectId: string, uploadId: string, file: number, part: number): string =>
  `${uploadPrefix(projectId, uploadId)}${file}/${part}`;

export const outputsPrefix = (projectId: string): string => `${projectPrefix(projectId)}outputs/`;

export const attemptPrefix = (projectId: string, jobId: string, attempt: number): string =>
  `${outputsPrefix(projectId)}${jobId}/${attempt}/`;

export function uploadOfKey(key: string): string {
  return key.split('/')[3];
}

export function attemptOfKey(key: string): { jobId: string; attempt: number } {
  const [, , , jobId, attempt] = key.split('/');
  return { jobId, attempt: Number(attempt) };
}
