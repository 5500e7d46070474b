/** The first line of a file tells how the bytes of a string in `hex(n):` form are encoded. */
export const UNICODE_HEADER = 'Windows Registry Editor Version 5.00';
export const ANSI_HEADER = 'REGEDIT4';
