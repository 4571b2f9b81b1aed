// The state validator's light client: whether it can still prove a new block, and for how long.
import type { JSX } from "preact";
import type { StateValidator } from "lookout-client";
import { digits, duration } from "../format";
import { secondsOf } from "./dates";

interface Standing {
  word: string;
  tone: "good" | "warn" | "bad";
  sentence: string;
}

export function standingOf(client: StateValidator.ClientResponse): Standing {
  const since = (time: string): number => secondsOf(client.time) - secondsOf(time);
  const [age, left] = [since(client.latest.time), -since(client.expires_at)];
  const expiry = `It expires in ${duration(left)} unless someone advances it.`;
  if (client.freeze) {
    const sentence = `Conflicting headers froze it. It proves no block from ${digits(client.freeze.from_height)} on.`;
    return { word: "Frozen", tone: "bad", sentence };
  }
  if (left <= 0) {
    const sentence = "It proves no new block and cannot be advanced, so the deployment has to be replaced.";
    return { word: "Expired", tone: "bad", sentence };
  }
  if (since(client.proves_until) >= 0)
    return { word: "Stalled", tone: "bad", sentence: `It is too far behind to prove a new block. ${expiry}` };
  // Watchers advance it after a third of the trusting period, and warn at half.
  if (age > left)
    return {
      word: "Overdue",
      tone: "warn",
      sentence: `Nobody has advanced it for ${duration(age)}. ${expiry}`,
    };
  const trusted = `It trusts block ${digits(client.latest.height)}, which is ${duration(age)} old.`;
  return { word: "Live", tone: "good", sentence: `${trusted} ${expiry}` };
}

export function LightClient({ client }: { client: StateValidator.ClientResponse }): JSX.Element {
  const { word, tone, sentence } = standingOf(client);
  return (
    <div class="light-client">
      <h3>
        Light client <span class={`badge ${tone}`}>{word}</span>
      </h3>
      <p>{sentence}</p>
    </div>
  );
}
