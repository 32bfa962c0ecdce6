import { Command, type ParseOptionsResult } from "commander";
import { isAddress } from "../runtime/protocol/address.js";
import { printReport, type Report, writeHelp } from "./output/report.js";

const FLAG = /^(?:-h|--|--[a-z][\w-]*(?:=.*)?)$/s;
// No argument of a process can hold this character.
const MARK = "\0";

const unmark = (arg: string): string => arg.replace(MARK, "");

/** The parser of a flag that takes several values. */
export function moreValues(value: string, earlier: string[] = []): string[] {
  return [...earlier, unmark(value)];
}

/** A command that takes values beginning with "-", as one base64url address in 64 does. */
export class Program extends Command {
  constructor(name?: string) {
    super(name);
    this.exitOverride()
      .configureHelp({ showGlobalOptions: true })
      .configureOutput({ writeOut: writeHelp, outputError: () => {} });
  }

  override createCommand(name?: string): Program {
    return new Program(name);
  }

  override parseOptions(args: string[]): ParseOptionsResult {
    if (this.commands.length > 0) return super.parseOptions(args);
    const marked = args.map((arg, index) => {
      const followsFlag = this.options.some(
        ({ required, long, short = long }) => required && [long, short].includes(args[index - 1]),
      );
      const isValue = !FLAG.test(arg) || isAddress(arg);
      return isValue && !followsFlag ? MARK + arg : arg;
    });
    const { operands, unknown } = super.parseOptions(marked);
    return { operands: operands.map(unmark), unknown: unknown.map(unmark) };
  }

  /** What the command does. It gets its own and its parents' flags, and then its arguments. */
  handle<Flags>(run: (flags: Flags, ...args: never[]) => Report | Promise<Report>): this {
    return this.action(async () => {
      printReport(await run(this.optsWithGlobals() as Flags, ...(this.processedArgs as never[])));
    });
  }
}
