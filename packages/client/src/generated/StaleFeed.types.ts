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
/** Creates a validator whose incident is a price feed that has stopped. Neither value can change. Coins are refused. */
export interface InstantiateMsg {
  /** The on-chain price that is watched. It must answer at instantiation. Each symbol of a Band pair without USD has outages of its own. */
  feed: Feed;
  /** The feed is stale once its last update is older than this. At least 1. */
  max_age_seconds: number;
}
/** What can be asked of a stale-feed validator. */
export type QueryMsg =
  | {
      /** Judges a claim that an update is stale. The incident's id is `stale:` and the update's time, and its onset is the first stale second, so an outage pays once. An update that has been replaced, and would be stale by now, is as a rule `lapsed`. */
      validate_alert: {
        /** The Unix time of the stale update, in ASCII decimal without sign or leading zeros. */
        evidence: Binary;
        /** The incident that another node has already proven in this round. Its evidence stays good even if the feed has been updated since. */
        proven?: Incident | null;
      };
    }
  | {
      /** The evidence to send, while the feed is stale. While both symbols of a pair are stale, it names them in alternate blocks. */
      evidence: {};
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
  /** The feed is stale once its last update is older than this. */
  max_age_seconds: number;
}
/** What a node should send now. */
export interface EvidenceResponse {
  /** Bytes for `alert` or `report`, as they are; `null` when all is well. */
  evidence?: Binary | null;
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
