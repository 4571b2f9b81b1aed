// Generated from schema/ by `npm run generate`. Do not edit.

/** One price in one feed contract. */
export type Feed =
  | {
      /** A contract that answers `get_reference_data`, as Band's and Ojo's do. */
      band: {
        /** The contract that is asked for the price. */
        address: string;
        /** The symbol that is priced, such as `BTC`. */
        base: string;
        /** The symbol that it is priced in, such as `USD`. It must differ from `base`. */
        quote: string;
      };
    }
  | {
      /** A contract that answers `price_feed`, as Pyth's does. Pyth no longer supports CosmWasm, so its own contracts may be frozen. */
      pyth: {
        /** The contract that is asked for the price. */
        address: string;
        /** Pyth's id for the price: 64 hex digits, without `0x`. */
        id: HexBinary;
      };
    };
/** Bytes, in hex without `0x`. */
export type HexBinary = string;
/** Creates a validator whose incident is a feed that RedStone's signers contradict. No value can change. Coins are refused. */
export interface InstantiateMsg {
  /** The feed that is watched. Must answer at instantiation. */
  feed: Feed;
  /** How far the feed may be from the median, in basis points of the median. From 1 to 9,999. */
  max_deviation_bps: number;
  /** How long a report counts, up to a week. It must exceed the protocol's `notice_blocks`, a round and that round's windows together, at `max_block_time_ms` a block, or reports lapse before they count. */
  max_report_age_seconds: number;
  /** How many digits of a reported value are decimals: up to 36, and by default 8. The contract cannot check it. */
  report_decimals?: number;
  /** RedStone's id for the same price, such as `ETH`. Case matters. The contract cannot check it, and a wrong one can make every report an incident. */
  report_feed: string;
  /** The Ethereum addresses of 1 to 32 different trusted signers, as hex with or without `0x`. */
  signers: string[];
  /** How many of the signers a report needs, from 1 to their number. Half this many, rounded up, can forge an incident. */
  threshold: number;
}
/** What can be asked of a price-deviation validator. There is no `evidence` query, because reports come from outside the chain. */
export type QueryMsg =
  | {
      /** Judges a report by the median of its trusted signers' prices. The incident's id is `deviation:<update time>:<mantissa>e<exponent>`, and its onset is the report's time. A report that is malformed, has too few signers or is over 60 seconds ahead is `refused`. One that is too old, is no later than the feed's update or agrees with the feed is `lapsed`. */
      validate_alert: {
        /** The bytes of a RedStone payload: at most 65,536, in up to 128 packages of up to 512 points. The prices that count must bear one timestamp. Untrusted signers, other feeds and prices of zero are ignored. */
        evidence: Binary;
        /** The incident that another node has already proven in this round. A report that contradicts the update in its id counts even if the feed has been corrected since. */
        proven?: Incident | null;
      };
    }
  | {
      /** What was fixed at instantiation. */
      config: {};
    };
/** Bytes, in base64. */
export type Binary = string;
/** The moment from which every node could have proven an incident. */
export type Onset =
  | {
      /** A block height of the protocol's own chain. */
      height: number;
    }
  | {
      /** A moment, in nanoseconds since 1970. */
      time: Timestamp;
    };
/** Nanoseconds since the start of 1970 in UTC, in a decimal string. */
export type Timestamp = Uint64;
/** An unsigned 64-bit integer, in a decimal string. */
export type Uint64 = string;
/** Something that went wrong, as a validator names and dates it. */
export interface Incident {
  /** The same for all evidence of one event, because an id pays once. 1 to 128 printable ASCII characters, without spaces. */
  id: string;
  /** When every node could first have proven it. It counts only in rounds that open at least `notice_blocks` later. */
  onset: Onset;
}
/** Moves any Lookout contract to code of the same name and the same or a later version. Sent by the contract's migration admin. */
export interface MigrateMsg {}
/** What was fixed when the validator was instantiated. */
export interface ConfigResponse {
  /** The on-chain price that is watched. */
  feed: Feed;
  /** How far the feed may be from the signers' median, in basis points of the median: 200 is 2%. */
  max_deviation_bps: number;
  /** How long a report counts, from its own timestamp. */
  max_report_age_seconds: number;
  /** How many digits of a reported value are decimals. */
  report_decimals: number;
  /** RedStone's id for the same price, such as `ETH`. */
  report_feed: string;
  /** The Ethereum addresses of the trusted signers, in lower-case hex without `0x`. */
  signers: string[];
  /** How many of the signers a report needs. */
  threshold: number;
}
/** A validator's judgement of evidence. A validator answers bad evidence with `refused`, and fails only when it cannot work. */
export type Verdict =
  | {
      /** The evidence proves this incident. It raises an alert if its onset is early enough and its id has not paid. */
      incident: Incident;
    }
  | {
      /** The evidence is false or malformed. It raises no alert, and a node that committed to it is absent. */
      refused: {
        /** What is wrong with it, for people. */
        reason: string;
      };
    }
  | {
      /** The evidence may have been true a while ago, and can no longer be checked. It raises no alert, but a node that committed to it is not counted absent. */
      lapsed: {
        /** Why it no longer counts, for people. */
        reason: string;
      };
    };
