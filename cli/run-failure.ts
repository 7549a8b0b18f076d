/** A diagnostic that a stage or another thread has worded already, and that ends the command. */
export class RunFailure extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}
