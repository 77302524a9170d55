# Used by `npm run package`, which runs electron-builder in a staged copy of the app. Paths are the stage's.
appId: app.frontfix.desktop
productName: Frontfix
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
directories:
  buildResources: icons
files:
  - out/**
  - '!node_modules/better-sqlite3/{deps,src}/**'

# Worker threads and native modules must be real files. The workers share their chunks and dependencies with the main
# process, so an archive would be left with next to nothing in it.
asar: false
# The native modules are N-API binaries that serve both Node and Electron.
npmRebuild: false
# No update feed: the app makes no outside connection.
publish: null

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  # Apple silicon refuses a binary whose signature the fuses have broken.
  resetAdHocDarwinSignature: true

win:
  target: nsis
  icon: icons/icon.ico
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
  deleteAppDataOnUninstall: false

mac:
  target: dmg
  icon: icons/icon.icns
  category: public.app-category.finance

linux:
  target: AppImage
  icon: icons/icon.png
  category: Office;Finance
  syncDesktopName: true
appImage:
  # The default is --no-sandbox.
  executableArgs: []
