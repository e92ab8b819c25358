import {
  type FieldNode,
  getNamedType,
  GraphQLError,
  type GraphQLNamedType,
  isObjectType,
  Kind,
  type SelectionSetNode,
  type ValidationRule,
} from 'graphql';
import { PageLimit } from '#contract';

const LIMITS = { depth: 15, aliases: 100, cost: 1_000_000 };
const MAX_PAGE_SIZE = 100;
// These run in a compute process, or query the database several times.
const COSTLY_FIELDS = ['rows', 'rejected', 'aggregate', 'preview', 'predict', 'dependants'];
const COSTLY = 1000;

type Size = typeof LIMITS;

const NOTHING: Size = { depth: 0, aliases: 0, cost: 0 };

/** Refuses an operation that is too deep, has too many aliases, or could fetch too much. */
export const queryLimits: ValidationRule = (context) => {
  const fragments = new Map<string, Size>();

  function sizeOf(selectionSet: SelectionSetNode, type: GraphQLNamedType | null | undefined): Size {
    const sizes = selectionSet.selections.map((selection) => {
      if (selection.kind === Kind.FIELD) return sizeOfField(selection, type);
      if (selection.kind === Kind.FRAGMENT_SPREAD) return sizeOfFragment(selection.name.value);
      const { typeCondition } = selection;
      return sizeOf(
        selection.selectionSet,
        typeCondition ? context.getSchema().getType(typeCondition.name.value) : type,
      );
    });
    return sizes.reduce(
      (a, b) => ({
        depth: Math.max(a.depth, b.depth),
        aliases: a.aliases + b.aliases,
        cost: a.cost + b.cost,
      }),
      NOTHING,
    );
  }

  function sizeOfFragment(name: string): Size {
    const fragment = context.getFragment(name);
    if (fragment && !fragments.has(name)) {
      // Set first, so that a cycle ends. Another rule reports it.
      fragments.set(name, NOTHING);
      fragments.set(
        name,
        sizeOf(fragment.selectionSet, context.getSchema().getType(fragment.typeCondition.name.value)),
      );
    }
    return fragments.get(name) ?? NOTHING;
  }

  function sizeOfField(node: FieldNode, parent: GraphQLNamedType | null | undefined): Size {
    const field = isObjectType(parent) ? parent.getFields()[node.name.value] : undefined;
    const own = node.alias ? 1 : 0;
    // Introspection is bounded by the schema, and by a rule of graphql's own.
    if (!field || !node.selectionSet) return { depth: 1, aliases: own, cost: 0 };
    const inner = sizeOf(node.selectionSet, getNamedType(field.type));
    const times = field.args.some((argument) => argument.name === 'first') ? pageSize(node) : 1;
    return {
      depth: inner.depth + 1,
      aliases: inner.aliases + own,
      cost: (COSTLY_FIELDS.includes(field.name) ? COSTLY : 1) + times * inner.cost,
    };
  }

  return {
    OperationDefinition(operation) {
      const size = sizeOf(operation.selectionSet, context.getSchema().getRootType(operation.operation));
      for (const measure of ['depth', 'aliases', 'cost'] as const) {
        if (size[measure] <= LIMITS[measure]) continue;
        const message = `The operation’s ${measure} is ${size[measure]}, and the limit is ${LIMITS[measure]}. Ask for less at once, or for smaller pages.`;
        context.reportError(new GraphQLError(message, { nodes: operation }));
      }
    },
  };
};

function pageSize({ arguments: given = [] }: FieldNode): number {
  const first = given.find((argument) => argument.name.value === 'first')?.value;
  if (!first) return PageLimit.parse(undefined);
  return first.kind === Kind.INT ? Math.max(1, Number(first.value)) : MAX_PAGE_SIZE;
}
