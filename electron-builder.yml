appId: org.v3c-studio.app
directories:
  output: dist
  buildResources: resources
icon: resources/icon.png
extraMetadata:
  # Electron is a dependency for those who install with npm, which electron-builder refuses to see in an app.
  dependencies: null
files:
  - out/{main,preload,renderer}/**
  - resources/**
  # All else is built in.
  - '!**/node_modules/**'
  - '**/node_modules/{ffmpeg-static,node-av,@seydx}/**'
extraFiles:
  - LICENSE
  - NOTICE.md
# FFmpeg's binaries can be neither run nor loaded from inside the archive. Node reads the scripts of worker threads
# and child processes itself, and FFmpeg reads the samples, so those lie outside it too.
asarUnpack:
  - '**/node_modules/{ffmpeg-static,node-av,@seydx}/**'
  - out/main/**
  - resources/sample-*
npmRebuild: false
electronFuses:
  # Stays on: node-av is first tried in a child process that this binary runs as Node.
  runAsNode: true
  # It needs a signed app on macOS, and the window keeps no cookies.
  enableCookieEncryption: false
  # Flipping a fuse breaks the signature without which Apple Silicon starts no app.
  resetAdHocDarwinSignature: true
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
# .bin is left to other programs.
fileAssociations:
  - { ext: v3c, name: V3C bitstream, mimeType: application/x-v3c, role: Editor }
  - { ext: vpcc, name: V-PCC bitstream, mimeType: application/x-v3c, role: Editor }
  - { ext: bit, name: MPEG bitstream, mimeType: application/x-v3c, role: Editor, rank: Alternate }
linux:
  target: [AppImage, tar.gz]
  category: Development
  executableName: v3c-studio
mac:
  target: [dmg]
  category: public.app-category.developer-tools
win:
  target: [nsis]
nsis:
  # File associations need an installation for all users.
  perMachine: true
  oneClick: false
