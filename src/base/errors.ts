/** Wrong usage or a bad file. The message names the cause and the fix. */
export class InputError extends Error {
  override readonly name = 'InputError';
  /** The file and line at fault, as `scene.yaml:12`, when the input came from a file. */
  readonly where: string | undefined;
  /** @internal The option or the value that the message is about, and names. */
  readonly subject: string | undefined;

  constructor(message: string, options: { where?: string; cause?: unknown; subject?: string } = {}) {
    const { where, subject } = options;
    // In a request, the place of a fault is its field, which need not be named twice.
    super(where === undefined || where === subject ? message : `${where}: ${message}`, options);
    this.where = where;
    this.subject = subject;
  }
}

/** Something other than its usage keeps a command from running, and may pass. */
export class CannotRun extends Error {}

/** What went wrong between the program and a chip. */
export type HardwareErrorCode =
  | 'no-bus'
  | 'no-permission'
  | 'no-answer'
  | 'address-busy'
  | 'module-missing'
  | 'in-use'
  | 'unsupported'
  | 'transfer-failed'
  | 'chip-reset'
  | 'wrong-device'
  | 'stuck'
  | 'output-failed';

/** A bus or chip failed. The message names the cause and the fix. */
export class HardwareError extends Error {
  override readonly name = 'HardwareError';

  constructor(
    readonly code: HardwareErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function firstLineOf(error: unknown): string {
  return messageOf(error).trim().split('\n')[0].trim();
}

/** Gives an input error a file and line, unless it has a more exact one already. */
export function locate(error: unknown, where: string | undefined): unknown {
  if (where === undefined || !(error instanceof InputError) || error.where !== undefined) return error;
  // It keeps its class, by which callers tell kinds of input error apart.
  const Located = error.constructor as typeof InputError;
  return new Located(error.message, { where, cause: error.cause, subject: error.subject });
}

export function at<T>(where: string | undefined, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw locate(error, where);
  }
}
