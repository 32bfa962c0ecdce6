export function addEventMethods(): void {}
