import { readProduct } from './product.js';

console.log(readProduct());
