import type { JSX } from "preact";
import type { CodeDetail } from "../../api.js";
import { number, percent } from "../format.js";
import { useReply } from "../node.js";
import { Card, Facts, Loaded } from "../parts/layout.js";
import { Copyable } from "../parts/values.js";

export function CodeTab({ address }: { address: string }): JSX.Element {
  return (
    <Loaded answer={useReply<CodeDetail>("code", { address })}>
      {({ hash, size, deployGas, loadGas, parts, events, start }) => (
        <>
          <Card>
            <Facts
              class="fields"
              facts={[
                ["SHA-256", <Copyable key="" text={hash} />],
                ["To deploy", `${number(deployGas)} gas`],
                ["To load, in each call", `${number(loadGas)} gas`],
              ]}
            />
          </Card>
          <Card title="Where its bytes go" aside={`${number(size)} bytes`}>
            <ul class="bars">
              {parts.map(({ name, bytes }, at) => (
                <li
                  key={at}
                  style={{ "--share": percent(bytes, Math.max(...parts.map((it) => it.bytes))) }}
                >
                  <code>{name}</code>
                  <span>{number(bytes)}</span>
                  <i />
                </li>
              ))}
            </ul>
          </Card>
          {events.length > 0 && (
            <Card title="Events">
              <pre class="dump">{events.join("\n")}</pre>
            </Card>
          )}
          <Card
            title="Raw bytes"
            aside={start.length < 2 * size && `The first ${number(start.length / 2)}`}
          >
            <pre class="dump meta">{start.replace(/.{8}/g, "$& ")}</pre>
          </Card>
        </>
      )}
    </Loaded>
  );
}
