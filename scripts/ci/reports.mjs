// The kinds of report that a stage of `.ci/run` can write, and how the tests in each are counted.

function countJest(text) {
  const report = JSON.parse(text);
  // A suite can fail with no failed test: it did not load, or its afterAll threw.
  const brokenSuites = report.testResults.filter(
    (suite) => suite.status === 'failed' && !suite.assertionResults.some((test) => test.status === 'failed'),
  );
  return {
    passed: report.numPassedTests,
    failed: report.numFailedTests + brokenSuites.length,
    skipped: report.numPendingTests + report.numTodoTests,
  };
}

function countJUnit(text) {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for (const testCase of text.split(/<testcase\b/).slice(1)) {
    if (/<(failure|error)\b/.test(testCase)) counts.failed++;
    else if (/<skipped\b/.test(testCase)) counts.skipped++;
    else counts.passed++;
  }
  return counts;
}

/** `args` makes an npm script write its report to a path. */
export const REPORTS = {
  jest: { args: (path) => ['--', '--json', `--outputFile=${path}`], count: countJest },
  schemathesis: {
    args: (path) => ['--', '--report', 'junit', '--report-junit-path', path],
    count: countJUnit,
  },
};
