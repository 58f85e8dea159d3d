import { join } from 'node:path';
import { app, BrowserWindow, nativeTheme, session } from 'electron';
import { FOOTER_TEMPLATE, WITHOUT_FOOTER } from '../../shared/report/html/footer.ts';
import { APP_URL } from './app-protocol.ts';

const LOCKED_DOWN = { sandbox: true, contextIsolation: true, nodeIntegration: false, spellcheck: false };

/** No navigation, no new windows, no permissions and no network, for every page of the app. */
export function lockDown(): void {
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  session.defaultSession.setPermissionCheckHandler(() => false);
  session.defaultSession.setSpellCheckerLanguages([]);
  session.defaultSession.webRequest.onBeforeRequest(({ url }, respond) =>
    respond({ cancel: !url.startsWith(APP_URL) && !/^(data|blob|devtools):/.test(url) }),
  );
}

export function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    width: 1400,
    height: 880,
    minWidth: 900,
    minHeight: 600,
    title: 'lcd-replay',
    icon: join(app.getAppPath(), 'main', 'assets', 'icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#0f1319' : '#eef1f5',
    webPreferences: { ...LOCKED_DOWN, preload: join(__dirname, '..', 'preload', 'preload.cjs') },
  });
  void window.loadURL(APP_URL);
  return window;
}

export async function printToPdf(page: Uint8Array): Promise<Uint8Array> {
  const printer = new BrowserWindow({ show: false, webPreferences: { ...LOCKED_DOWN, javascript: false } });
  try {
    await printer.loadURL(
      `data:text/html;charset=utf-8;base64,${Buffer.concat([page, Buffer.from(WITHOUT_FOOTER)]).toString('base64')}`,
    );
    return await printer.webContents.printToPDF({
      pageSize: 'A4',
      printBackground: true,
      preferCSSPageSize: true,
      displayHeaderFooter: true,
      headerTemplate: '<span></span>',
      footerTemplate: FOOTER_TEMPLATE,
    });
  } finally {
    printer.destroy();
  }
}
