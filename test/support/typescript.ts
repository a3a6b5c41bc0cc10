import ts from 'typescript';

const PARSED_FILES = ts.createDocumentRegistry(true);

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

/** An editor's view of one file. */
function editorOf(file, text) {
  return ts.createLanguageService(
    {
      ...ts.sys,
      useCaseSensitiveFileNames: () => true,
      getCompilationSettings: () => ({ strict: true, module: ts.ModuleKind.NodeNext, types: [] }),
      getScriptFileNames: () => [file],
      getScriptVersion: (name) => (name === file ? text : '1'),
      getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(name === file ? text : (ts.sys.readFile(name) ?? '')),
      getDefaultLibFileName: ts.getDefaultLibFilePath,
    },
    PARSED_FILES,
  );
}

/** The names that an editor offers where `source` has its `|`. */
export function completions(file, source) {
  const offered = editorOf(file, source.replace('|', '')).getCompletionsAtPosition(file, source.indexOf('|'), {});
  return offered?.entries.map(({ name }) => name);
}

/** What the compiler has against `source`, and how many types it instantiates to check it. */
export function checking(file, source) {
  const editor = editorOf(file, source);
  const errors = editor
    .getSemanticDiagnostics(file)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
  return { errors, instantiations: editor.getProgram().getInstantiationCount() };
}
