export const CONST_VERSION = '5.5.1';
