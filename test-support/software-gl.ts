/** As on a machine without a GPU: WebGL is emulated, and the page itself is put together on the CPU. */
export const SOFTWARE_GL = [
  '--no-sandbox',
  '--use-gl=angle',
  '--use-angle=swiftshader',
  '--ignore-gpu-blocklist',
  '--disable-gpu-compositing',
];
