export default async function tearDown() {
  const service = globalThis.sharedService;
  await service.remove();
  // No request or job of the suites, however bad, may end in a fault of the server's own.
  const faults = `${service.api.output}${service.worker.output}`
    .split('\n')
    .filter((line) => line.includes('"level":"error"'));
  if (faults.length > 0) throw new Error(`The service logged errors:\n${[...new Set(faults)].join('\n')}`);
}
