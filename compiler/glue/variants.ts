export function addDataEnumMethods(): void {}

export function addVariantMethods(): void {}
