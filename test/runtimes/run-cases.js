/** Runs cases that each return `true`, and prints the others. It needs no test runner, since the runtimes share none. */
export function runCases(cases) {
  const failures = cases.flatMap(([name, passes]) => {
    try {
      return passes() === true ? [] : name;
    } catch (error) {
      return `${name}: ${error}`;
    }
  });
  console.log(failures.join('\n') || `${cases.length} passed`);
}
