appId: app.bestfive.terminal
productName: Bestfive
copyright: The Bestfive project
directories:
  buildResources: resources
files:
  - out/{main,preload,renderer}/**
  - resources/**
  # Electron has N-API 10, so it needs neither the driver for Node 20 nor SQLite's source.
  - '!**/node_modules/better-sqlite3-node20/**'
  - '!**/node_modules/better-sqlite3/{build,deps,src}/**'
# better-sqlite3 ships an N-API binary for each platform, so nothing is rebuilt. It cannot load from the archive.
npmRebuild: false
asarUnpack:
  - '**/node_modules/better-sqlite3/**'
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableCookieEncryption: true
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # Flipping a fuse breaks the signature that Apple silicon insists on.
  resetAdHocDarwinSignature: true
publish: null
win:
  target: nsis
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
mac:
  target: dmg
  category: public.app-category.finance
linux:
  target: AppImage
  category: Office
