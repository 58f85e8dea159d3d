// The shell in a plain browser: a Web Worker, local storage, and downloads.
import { InputError, toProblem } from '../../shared/base/errors.ts';
import { type Shell, type ShellEvent, smallFileOf } from '../../shared/session/shell.ts';
import { DEFAULT_SETTINGS, type Settings, SETTINGS_FILE } from '../../shared/stored/settings-file.ts';
import { formatStored, parseStored } from '../../shared/stored/versioned.ts';

const STORAGE_KEY = 'lcd-replay-settings';
/** The page fetches only what the local server was told to offer. */
const OFFERED_CAPTURE = /^capture\/[\w-]+\/[^/]+$/;

function pickFiles(multiple: boolean, accept = ''): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple, accept });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}

async function fetchFile(url: string): Promise<File> {
  const name = decodeURIComponent(url.slice(url.lastIndexOf('/') + 1));
  const response = await fetch(url).catch(() => undefined);
  if (!response?.ok)
    throw new InputError(
      name,
      'The file could not be fetched from the server.',
      'Reload the page, or open the file from your disk.',
    );
  return new File([await response.blob()], name);
}

function loadSettings(emit: (event: ShellEvent) => void): Settings {
  let text: string | null = null;
  try {
    text = localStorage.getItem(STORAGE_KEY);
    return text === null ? DEFAULT_SETTINGS : parseStored(SETTINGS_FILE, text, 'settings');
  } catch (error) {
    if (text === null) return DEFAULT_SETTINGS;
    localStorage.removeItem(STORAGE_KEY);
    localStorage.setItem(`${STORAGE_KEY}.damaged-${Date.now()}`, text);
    emit({
      type: 'notice',
      text: `The settings could not be read, so the defaults are in use. A copy of the old settings is kept in the browser’s storage. ${toProblem(error).cause}`,
    });
    return DEFAULT_SETTINGS;
  }
}

export function createPageShell(): Shell {
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  let emit: (event: ShellEvent) => void = () => undefined;
  let settings = DEFAULT_SETTINGS;
  const open = (files: File[], sample?: string, isSecond?: boolean): void => {
    // A page cannot tell two files of one name apart, and takes the later for the same one exported again.
    const key = [sample, ...files.map(({ name }) => name)].join();
    if (files.length) emit({ type: 'open', handle: { files }, key, name: files[0].name, sample, isSecond });
  };
  const openUrls = (urls: string[], sample?: string, isSecond?: boolean): void =>
    void Promise.all(urls.map(fetchFile)).then(
      (files) => open(files, sample, isSecond),
      (error: unknown) => emit({ type: 'problem', problem: toProblem(error) }),
    );
  const openSample = (file: string, isSecond?: boolean): void =>
    openUrls([`samples/${encodeURIComponent(file)}`], file, isSecond);

  return {
    canPrint: false,
    post: (message) => worker.postMessage(message),
    on: (listener) => worker.addEventListener('message', ({ data }) => listener(data)),
    start(listener) {
      emit = listener;
      emit({ type: 'settings', settings: (settings = loadSettings(emit)) });
      const wanted = new URLSearchParams(location.hash.slice(1));
      const sample = wanted.get('sample');
      if (sample) openSample(sample);
      else openUrls(wanted.getAll('open').filter((url) => OFFERED_CAPTURE.test(url)));
      // Without it the page still works; it only cannot be reloaded offline.
      navigator.serviceWorker?.register('service-worker.js').catch(() => undefined);
    },
    chooseCapture: (isSecond) => void pickFiles(true).then((files) => open(files, undefined, isSecond)),
    async chooseJson() {
      const [file] = await pickFiles(false, '.json');
      return file && smallFileOf(file);
    },
    openDropped: open,
    openSample,
    // A page cannot open a file again by itself, so it has no recent files and watches none.
    openRecent: () => undefined,
    shown: () => undefined,
    async save({ name, bytes }) {
      const url = URL.createObjectURL(new Blob([new Uint8Array(bytes)]));
      Object.assign(document.createElement('a'), { href: url, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(url), 60_000);
      return name;
    },
    storeSettings(changes) {
      emit({ type: 'settings', settings: (settings = { ...settings, ...changes }) });
      try {
        localStorage.setItem(STORAGE_KEY, formatStored(SETTINGS_FILE, settings));
      } catch {
        emit({ type: 'notice', text: 'This browser does not let the page keep its settings.' });
      }
    },
  };
}
