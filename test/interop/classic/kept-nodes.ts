/** Enough to choose from, and few enough that most are linked again. */
const MOST_KEPT = 32;

/** The nodes that are on no list, by their values. When there are too many, the oldest is let go. */
export class KeptNodes<Node> {
  private readonly nodes = new Map<number, Node>();

  constructor(private readonly letGo: (node: Node) => unknown) {}

  values() {
    return [...this.nodes.keys()];
  }

  keep(value: number, node: Node) {
    this.nodes.set(value, node);
    if (this.nodes.size > MOST_KEPT) this.letGo(this.take(this.values()[0])!);
  }

  take(value: number) {
    const node = this.nodes.get(value);
    this.nodes.delete(value);
    return node;
  }
}
