import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeCompletion,
  insertBracket,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { keywordCompletionSource, PostgreSQL, SQLDialect } from '@codemirror/lang-sql';
import { bracketMatching, HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorView, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { type ReactNode, type Ref, useEffect, useEffectEvent, useImperativeHandle, useRef } from 'react';
import { EDITOR_THEME } from './editor-theme.js';

// PostgreSQL's own list would colour and suggest hundreds of words that no query uses.
const DIALECT = SQLDialect.define({
  ...PostgreSQL.spec,
  keywords:
    `select from where group by order having limit offset qualify join left right inner full cross on using as and or not
    in is null between like ilike case when then else end distinct all union except intersect with recursive over partition asc
    desc cast filter exclude pivot unpivot values true false count sum avg min max median stddev round coalesce`.replace(
      /\s+/g,
      ' ',
    ),
  types: 'integer bigint double decimal varchar boolean timestamp interval',
});

const COLORS = HighlightStyle.define([
  { tag: [tags.keyword, tags.typeName], color: 'var(--accent)' },
  { tag: tags.string, color: 'var(--good)' },
  { tag: [tags.number, tags.bool, tags.null], color: 'var(--warning)' },
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
]);

/** By default Chrome gives text typed over highlighted text an inline style, which the content security policy forbids. */
const TYPING_OVER = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, editor) {
    const { state } = editor;
    if (inputType !== 'insertText' || data === null || state.selection.main.empty) return false;
    editor.dispatch(
      insertBracket(state, data) ?? state.update(state.replaceSelection(data), { userEvent: 'input.type' }),
    );
    return true;
  },
});

export interface EditorHandle {
  insert: (text: string) => void;
}

interface EditorProps {
  ref: Ref<EditorHandle>;
  initialText: string;
  /** The names to suggest for the current text. */
  namesFor: (sql: string) => Completion[];
  onChange: (sql: string) => void;
  onRun: () => void;
}

export function SqlEditor({ ref, initialText, namesFor, onChange, onRun }: EditorProps): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const change = useEffectEvent(onChange);
  const run = useEffectEvent((editor: EditorView) => {
    closeCompletion(editor);
    onRun();
    return true;
  });
  const getInitialText = useEffectEvent(() => initialText);
  const complete = useEffectEvent((context: CompletionContext): CompletionResult | null => {
    const { state, pos, explicit } = context;
    const line = state.sliceDoc(state.doc.lineAt(pos).from, pos);
    const openQuote = /^[^"']*(?:(?:"[^"]*"|'[^']*')[^"']*)*(["'].*)?$/.exec(line)?.[1];
    const typed = openQuote ?? /[\p{L}\p{N}_]*$/u.exec(line)?.[0] ?? '';
    if (typed.startsWith("'") || (typed === '' && !explicit && !line.endsWith('.'))) return null;
    const options = namesFor(state.doc.toString());
    if (!openQuote) return { from: pos - typed.length, options };
    // Each name brings its own quotes, so it replaces those that were typed.
    const to = pos + Number(state.sliceDoc(pos, pos + 1) === '"');
    return {
      from: pos - typed.length,
      to,
      filter: false,
      options: options.filter(({ label }) => label.toLowerCase().includes(typed.slice(1).toLowerCase())),
    };
  });

  useImperativeHandle(ref, () => ({
    insert(text) {
      view.current?.dispatch(view.current.state.replaceSelection(text));
      view.current?.focus();
    },
  }));

  useEffect(() => {
    if (!host.current) return undefined;
    // In a shadow root, CodeMirror adds its styles in a way that the content security policy allows.
    const root = host.current.shadowRoot ?? host.current.attachShadow({ mode: 'open' });
    const doc = getInitialText();
    const editor = new EditorView({
      doc,
      selection: { anchor: doc.length },
      root,
      parent: root,
      extensions: [
        // Tab only accepts a completion. Otherwise it leaves the editor, as it does any field.
        keymap.of([
          { key: 'Mod-Enter', run: (target) => run(target) },
          { key: 'Tab', run: acceptCompletion },
          ...defaultKeymap,
          ...historyKeymap,
        ]),
        autocompletion({
          override: [(context) => complete(context), keywordCompletionSource(DIALECT, true)],
          icons: false,
        }),
        [DIALECT, syntaxHighlighting(COLORS), history(), lineNumbers(), bracketMatching(), closeBrackets()],
        [EDITOR_THEME, TYPING_OVER, EditorView.lineWrapping, placeholder('SELECT * FROM …')],
        EditorView.contentAttributes.of({ 'aria-label': 'SQL' }),
        EditorView.updateListener.of(({ docChanged, state }) => docChanged && change(state.doc.toString())),
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, []);
  return <div ref={host} className="sql-editor" />;
}
