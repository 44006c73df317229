// The bundler gives these files as text.
declare module "*.cf" {
  const text: string;
  export default text;
}

declare module "*.csv" {
  const text: string;
  export default text;
}
