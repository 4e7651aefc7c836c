export { symmetricEigen } from "./eigen";
export { addPivot, drawPivot, gaussian, largestPivot } from "./gaussian";
export { pack } from "./panel";
export { addOuterProduct, FIRST_FREE_BYTE, gramProductRows, permutedNorm } from "./product";
export { cholesky, solveRight } from "./triangular";
export { mirrorLower, rowwise, transpose } from "./vector";
