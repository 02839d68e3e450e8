import type { VNode } from 'preact';
import { send } from '../api/http';
import type { Answer } from '../api/json';
import { usePoll } from '../api/poll';
import { Card, Empty, Heading, Meter, Problem } from '../parts/page';
import { Text } from '../parts/text';
import { linkTo } from '../route';
import { bytes, counted, duration } from '../text/numbers';

type Namespace = Answer<'listNamespaces'>['namespaces'][number];

function NamespaceRow({ namespace }: { namespace: Namespace }): VNode {
  const { name, error, liveBytes, usedBytes, maxMemoryBytes } = namespace;
  return (
    <tr>
      <th scope="row" class="fill">
        <a href={linkTo('', { ns: name })}>{name}</a>
      </th>
      {error !== undefined ? (
        <td class="error bad" colspan={4} title={error.detail}>
          {error.reason}: <Text of={error.detail} />
        </td>
      ) : (
        <>
          <td class="number wide-only">{bytes(Number(liveBytes))}</td>
          <td class="number">{bytes(Number(usedBytes))}</td>
          <td class="number">
            {maxMemoryBytes === undefined ? (
              <span class="muted">None</span>
            ) : (
              bytes(Number(maxMemoryBytes))
            )}
          </td>
          <td class="bar wide-only">
            {maxMemoryBytes !== undefined && (
              <Meter ratio={Number(usedBytes) / Number(maxMemoryBytes)} />
            )}
          </td>
        </>
      )}
    </tr>
  );
}

function Owner({ title, note, owned }: { title: string; note: string; owned: Namespace[] }): VNode {
  return (
    <Card title={title} note={note}>
      {owned.length === 0 ? (
        <Empty>It owns no namespace that you can see.</Empty>
      ) : (
        <table class="owned">
          <thead>
            <tr>
              <th>Namespace</th>
              <th class="number wide-only">Live</th>
              <th class="number">Used</th>
              <th class="number">Quota</th>
              <th class="wide-only" aria-label="Share of the quota" />
            </tr>
          </thead>
          <tbody>
            {owned.map((namespace) => (
              <NamespaceRow key={namespace.name} namespace={namespace} />
            ))}
          </tbody>
        </table>
      )}
    </Card>
  );
}

async function loadCluster(): Promise<Answer<'getCluster'> & Answer<'listNamespaces'>> {
  const [cluster, namespaces] = await Promise.all([
    send<Answer<'getCluster'>>('cluster'),
    send<Answer<'listNamespaces'>>('namespaces'),
  ]);
  return { ...cluster, ...namespaces };
}

export function Cluster(): VNode {
  const { data, error } = usePoll(loadCluster, []);
  const { nodes = [], namespaces = [] } = data ?? {};
  const owners: Map<string, string> = new Map(
    nodes.flatMap(({ address, namespaces: names }) => names.map((name) => [name, address])),
  );
  const ownedBy = (address: string | undefined): Namespace[] =>
    namespaces.filter(({ name }) => owners.get(name) === address);
  const size: string = nodes.length === 0 ? 'A single server' : counted(nodes.length, 'node');

  return (
    <>
      <Heading
        title="Cluster"
        facts={data && `${size}, with ${counted(namespaces.length, 'namespace')}`}
      />
      <Problem error={error} />
      {data && nodes.length === 0 && <Owner title="This server" note="" owned={namespaces} />}
      {nodes.length > 0 && ownedBy(undefined).length > 0 && (
        <Owner title="No owner" note="A node takes these over soon" owned={ownedBy(undefined)} />
      )}
      {nodes.map(({ address, leaseMs }) => (
        <Owner
          key={address}
          title={address}
          note={`${duration(leaseMs)} left of its lease`}
          owned={ownedBy(address)}
        />
      ))}
    </>
  );
}
