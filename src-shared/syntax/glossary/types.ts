/** By clause (such as `V3C 8.4.6.1.1`), then by element or structure: what it means, in one line. */
export type Glossary = Readonly<Record<string, Readonly<Record<string, string>>>>;
