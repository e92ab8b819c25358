export default () => globalThis.stopSparkSuite?.();
