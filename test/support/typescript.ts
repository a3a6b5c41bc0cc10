import ts from 'typescript';

/** What the compiler, at its strictest usual settings, has against some files. */
export function typeErrors(files, options = {}) {
  const program = ts.createProgram(files, {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    types: ['node'],
    ...options,
  });
  return ts
    .getPreEmitDiagnostics(program)
    .map((diagnostic) => ts.formatDiagnostic(diagnostic, ts.createCompilerHost({})));
}

/** The names that an editor offers where `source` has its `|`. */
export function completions(file, source) {
  const text = source.replace('|', '');
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ({ strict: true, module: ts.ModuleKind.NodeNext, types: [] }),
    getScriptFileNames: () => [file],
    getScriptVersion: () => '1',
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(name === file ? text : (ts.sys.readFile(name) ?? '')),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  return service.getCompletionsAtPosition(file, source.indexOf('|'), {}).entries.map(({ name }) => name);
}
