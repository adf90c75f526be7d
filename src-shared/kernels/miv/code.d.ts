/** The WebAssembly module in base 64. Each build and test run makes it from `assembly`. */
export const CODE: string;
