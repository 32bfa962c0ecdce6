import type { JSX } from "preact";
import type { PoolDetail, PoolRow, Staking } from "../../api.js";
import { number, xpll } from "../format.js";
import { useReply } from "../node.js";
import { Card, type Column, Facts, Loaded, Pager, Table, Title } from "../parts/layout.js";
import { Deposits } from "../parts/rows.js";
import { Account } from "../parts/values.js";
import { parameter } from "../router.js";

function roleOf({ isValidator, isNext }: PoolRow): JSX.Element {
  if (isValidator)
    return <span class="badge good">{isNext ? "Validator" : "Validator, leaving"}</span>;
  return <span class="badge">{isNext ? "Validator next epoch" : "Not a validator"}</span>;
}

const COLUMNS: Column<PoolRow>[] = [
  ["Pool", ({ operator }) => <Account of={operator} tab="/pool" />],
  ["Role", roleOf],
  [">Commission", ({ commission }) => `${commission}%`],
  [">Stakes", ({ stakes }) => number(stakes)],
  [">Power", ({ power }) => xpll(power)],
];

export function StakingScreen(): JSX.Element {
  return (
    <Loaded answer={useReply<Staking>("staking", { from: parameter("from") })} isScreen>
      {({ epoch, pools }) => (
        <>
          <Title text="Staking">
            <span class="badge">Epoch {number(epoch)}</span>
          </Title>
          <Card>
            <Table rows={pools.rows} columns={COLUMNS} empty="No pools." />
            <Pager page={pools} />
          </Card>
        </>
      )}
    </Loaded>
  );
}

export function PoolTab({ address }: { address: string }): JSX.Element {
  return (
    <Loaded answer={useReply<PoolDetail>("pool", { address, from: parameter("from") })}>
      {(pool) => (
        <>
          <Card>
            <Facts
              facts={[
                ["Power", xpll(pool.power)],
                ["Commission", `${pool.commission}%`],
                ["Role", roleOf(pool)],
              ]}
            />
          </Card>
          <Card title="Stakes and deposits" aside={number(pool.deposits.total!)}>
            <Deposits rows={pool.deposits.rows} by="owner" />
            <Pager page={pool.deposits} />
          </Card>
        </>
      )}
    </Loaded>
  );
}
