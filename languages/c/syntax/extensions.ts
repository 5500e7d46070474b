/** What a file's extension says of it. */

export const C_SOURCES = ['c'];
export const CPP_SOURCES = ['cpp', 'cc', 'cxx', 'c++', 'ixx', 'cppm', 'ccm', 'cxxm', 'mxx'];
export const HEADERS = ['h', 'hpp', 'hh', 'hxx', 'inl', 'ipp'];

export function isCSource(path: string): boolean {
  return /\.c$/i.test(path);
}

export function isHeader(path: string): boolean {
  return HEADERS.includes(path.slice(path.lastIndexOf('.') + 1).toLowerCase());
}
