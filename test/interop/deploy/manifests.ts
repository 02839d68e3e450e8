import { Deployment, StatefulSet } from 'kubernetes-models/apps/v1';
import { PodDisruptionBudget } from 'kubernetes-models/policy/v1';
import { Service } from 'kubernetes-models/v1';

const MODELS: Record<string, { prototype: { validate(): void } }> = {
  Deployment,
  PodDisruptionBudget,
  Service,
  StatefulSet,
};

/** The schemas let unknown fields pass, so a field that the validator never reads is refused here. */
export function validate(manifest: any) {
  const unread = new Set<string>();
  function watched(value: any, path: string): any {
    if (typeof value !== 'object') return value;
    const copy = Array.isArray(value) ? [] : {};
    for (const key of Object.keys(value)) {
      const child = watched(value[key], `${path}/${key}`);
      unread.add(`${path}/${key}`);
      const get = () => {
        unread.delete(`${path}/${key}`);
        return child;
      };
      Object.defineProperty(copy, key, { enumerable: true, get });
    }
    return copy;
  }
  MODELS[manifest.kind].prototype.validate.call(watched(manifest, ''));
  if (unread.size > 0) throw new Error(`unknown fields: ${[...unread].join(', ')}`);
}
