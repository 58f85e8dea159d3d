appId: io.github.lcd-replay
productName: lcd-replay
directories:
  output: release
  buildResources: main/assets
# Everything is bundled, and a worker thread cannot be started from inside an archive.
asar: false
npmRebuild: false
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true
files:
  - out/{main,preload,renderer,scanner}/**
  - main/assets/icon.png
  - samples/*.{vcd,csv,gz}
  - LICENSE
icon: main/assets/icon.png
# CSV belongs to the user's spreadsheet, so it is not claimed.
fileAssociations:
  - { ext: vcd, name: Value change dump, role: Viewer, rank: Alternate, mimeType: text/x-vcd }
  - { ext: sal, name: Saleae capture, role: Viewer, rank: Alternate, mimeType: application/x-saleae-capture }
  - { ext: dsl, name: DSView capture, role: Viewer, rank: Alternate, mimeType: application/x-dsview-capture }
  - { ext: kvdat, name: Kingst capture, role: Viewer, rank: Alternate, mimeType: application/x-kingst-capture }
  - { ext: sr, name: sigrok session, role: Viewer, rank: Alternate, mimeType: application/vnd.sigrok.session }
linux:
  target: [AppImage, tar.gz]
  category: Development
  syncDesktopName: true
# Left out, the arguments of the AppImage's desktop entry are --no-sandbox.
appImage:
  executableArgs: []
win:
  target: nsis
nsis:
  oneClick: false
  perMachine: true
mac:
  target: dmg
  category: public.app-category.developer-tools
