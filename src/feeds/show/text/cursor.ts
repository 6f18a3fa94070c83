// Where in a database the next line belongs. Labels open blocks, since pastes often lose their indentation. Where it is
// kept, it also ends them.
import type { LinkAttributes } from '../../../ted/model.js';
import type { FlexAlgorithmDefinition } from '../../../ted/segment-routing.js';
import type { Command } from './terminal.js';
import { reject } from './values.js';

interface Block {
  indent: number;
  isIndented: boolean;
  close(): void;
}

export abstract class Cursor {
  /** The vendor and kind of output, for messages. */
  dialect = '';
  /** The vendor's key in `COMMANDS`. */
  vendor = '';
  isHighWordFirst = false;
  line = 0;
  /** Text that the next line continues. */
  carry = '';
  /** Takes the values that stand below a heading, with no label or with an index alone. */
  list: ((value: string, index: number) => void) | undefined;
  /** What the output itself shows to be wrong with it, and the line that first does. */
  readonly remarks = new Map<string, number>();
  definition: FlexAlgorithmDefinition | undefined;
  /** The application-specific attributes that are being printed. */
  protected application: LinkAttributes | undefined;
  private indent = 0;
  private skipsDeeperThan = Infinity;
  private readonly blocks: Block[] = [];

  constructor(readonly command: Command) {}

  /** How many advertisements, nodes or names were printed. */
  abstract get size(): number;
  protected abstract get linkAttributes(): LinkAttributes | undefined;
  protected abstract get definitions(): FlexAlgorithmDefinition[];
  /** RFC 9479 section 4.1, as bit numbers. */
  abstract addApplications(standard: number[], userDefined: number[]): void;
  abstract addAddress(side: 'local' | 'remote', address: string): void;
  abstract setIdentifier(side: 'local' | 'remote', identifier: number): void;

  get attributes(): LinkAttributes {
    return this.application ?? this.linkAttributes ?? reject();
  }

  /** Moves to a line. False if it lies in a block that is being skipped. */
  enter(line: number, indent: number): boolean {
    if (indent > this.skipsDeeperThan) return false;
    this.skipsDeeperThan = Infinity;
    this.line = line;
    this.indent = indent;
    for (const block of this.blocks) block.isIndented ||= indent > block.indent;
    return true;
  }

  remark(message: string): void {
    if (!this.remarks.has(message)) this.remarks.set(message, this.line);
  }

  /** Leaves out the lines that are indented below this one. */
  skipBlock(): void {
    this.skipsDeeperThan = this.indent;
  }

  /** Ends the blocks that this line stands outside of, so that what follows is not taken for theirs. */
  closeOuterBlocks(evenUnindented = false): void {
    const first = this.blocks.findIndex((block) => this.indent <= block.indent && (block.isIndented || evenUnindented));
    if (first >= 0) this.closeBlocks(first);
  }

  /** Starts a block inside `depth` others, and ends any that were there or deeper. */
  protected openBlock(depth: number, close: () => void): void {
    this.closeBlocks(depth);
    this.blocks.push({ indent: this.indent, isIndented: false, close });
  }

  protected closeBlocks(depth = 0): void {
    while (this.blocks.length > depth) this.blocks.pop()!.close();
    this.list = undefined;
  }

  /** An application's attributes have the same labels as the link's own, which may go on after them. */
  endApplicationIfOutdented(): void {
    const last = this.blocks.at(-1);
    if (this.application && last?.isIndented && this.indent <= last.indent) this.closeBlocks(this.blocks.length - 1);
  }

  startDefinition(definition: FlexAlgorithmDefinition): void {
    this.definitions.push(definition);
    this.openBlock(0, () => (this.definition = undefined));
    this.definition = definition;
  }

  protected get isInUnindentedApplication(): boolean {
    return this.application !== undefined && !this.blocks.at(-1)!.isIndented && !Number.isNaN(this.indent);
  }

  protected openApplication(attributes: LinkAttributes): void {
    this.openBlock(1, () => (this.application = undefined));
    this.application = attributes;
  }
}
