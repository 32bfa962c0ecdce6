// A gateway in a thread of its own, so that it answers while a fork blocks the test's thread.
import { createServer, request as httpRequest } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";

const { target, port } = workerData;
let plan = {};
let lastReply;

function forward({ method, url }, body) {
  return new Promise((resolve, reject) => {
    const path = url.replace(/^\/secret-path/, "");
    httpRequest((plan.target ?? target) + path, { method }, async (reply) =>
      resolve({ status: reply.statusCode, bytes: Buffer.concat(await reply.toArray()) }),
    )
      .on("error", reject)
      .end(body);
  });
}

const server = createServer(async (request, response) => {
  for (let next; (next = receiveMessageOnPort(port));) plan = next.message;
  port.postMessage(request.url);
  const body = Buffer.concat(await request.toArray());
  const { after = 0, times = Infinity } = plan;
  const index = (plan.seen = (plan.seen ?? -1) + 1);
  const fault = index >= after && index < after + times ? plan : {};
  if (fault.hang) return;
  if (fault.drop) return request.socket.destroy();
  if (fault.redirect) return response.writeHead(307, { location: target + request.url }).end();
  if (fault.status) return response.writeHead(fault.status).end(fault.body);
  if (fault.delay) await sleep(fault.delay);
  if (!fault.repeat) lastReply = await forward(request, body);
  response.writeHead(lastReply.status).end(lastReply.bytes);
});
server.listen(0, "127.0.0.1", () => parentPort.postMessage(server.address().port));
