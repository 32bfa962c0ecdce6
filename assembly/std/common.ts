// Stands in for the standard library's `rt/common`: an object header of 8 bytes instead of 20.

@unmanaged
export class BLOCK {}

@unmanaged
export class OBJECT {
  rtId: u32;
  rtSize: u32;
}

export const TOTAL_OVERHEAD: usize = 8;
export const BLOCK_MAXSIZE: usize = 1 << 30;
