// Generated from schema/ by `npm run generate`. Do not edit.

/** Bytes, in base64. */
export type Binary = string;
/** An unsigned 64-bit integer, in a decimal string. */
export type Uint64 = string;
/** Something that is true, false or unknown. */
export type Test =
  | {
      /** True if any is true, even if others are unknown. */
      any: Test[];
    }
  | {
      /** False if any is false, even if others are unknown. */
      all: Test[];
    }
  | {
      /** True if the test inside is false, and unknown if that is unknown. */
      not: Test;
    }
  | {
      /** The reading of this name is proven to have no value, whatever its `default`. */
      missing: string;
    }
  | {
      /** Compares two numbers exactly. It is unknown if either is. */
      compare: {
        /** The operator, which reads as "`left` is … `right`". */
        is: Comparison;
        /** The number before the operator. */
        left: Term;
        /** The number after the operator. */
        right: Term;
      };
    }
  | {
      /** Two texts are the same, byte for byte. */
      same_text: {
        /** One of the texts. */
        left: Text;
        /** The text that it must equal. */
        right: Text;
      };
    };
/**
 * How `left` must stand to `right` for a comparison to be true.
 *
 * - `less`: True if `left < right`.
 * - `at_most`: True if `left <= right`.
 * - `equal`: True if `left == right`, as numbers: 1.0 equals 1.
 * - `unequal`: True if `left != right`, as numbers.
 * - `at_least`: True if `left >= right`.
 * - `greater`: True if `left > right`.
 */
export type Comparison = "less" | "at_most" | "equal" | "unequal" | "at_least" | "greater";
/** An exact number. Nothing is rounded, and nothing overflows. */
export type Term =
  | {
      /** A number in decimal, such as `1.01`, of at most 160 digits. */
      constant: string;
    }
  | {
      /** The reading of this name, as a number, after its `decimals`. */
      reading: string;
    }
  | {
      /** The time of the header that seals the state, in whole Unix seconds. */
      time: {};
    }
  | {
      /** The number inside, without its sign. */
      abs: Term;
    }
  | {
      /** The number inside, with the opposite sign. */
      negate: Term;
    }
  | {
      /** The sum `left + right`. */
      add: {
        /** The number that is added to. */
        left: Term;
        /** The number that is added. */
        right: Term;
      };
    }
  | {
      /** The difference `left − right`, which may be negative. */
      subtract: {
        /** The number that is taken from. */
        left: Term;
        /** The number that is taken away. */
        right: Term;
      };
    }
  | {
      /** The product `left × right`. */
      multiply: {
        /** The first factor. */
        left: Term;
        /** The second factor. */
        right: Term;
      };
    }
  | {
      /** The exact quotient `left / by`. */
      divide: {
        /** A decimal constant other than zero. A reading here would go quiet just when it reaches zero. */
        by: string;
        /** The number that is divided. */
        left: Term;
      };
    };
/** One side of a comparison of texts. */
export type Text =
  | {
      /** This very text, of up to 256 bytes. */
      constant: string;
    }
  | {
      /** The reading of this name, as text. */
      reading: string;
    };
/** Where a reading comes from. Addresses are the watched chain's, in bech32. A text may have 256 bytes, and the whole key in the store 512. */
export type Source =
  | {
      /** An account's bank balance. An absent one is 0. */
      balance: {
        /** The account or contract that holds the coins. */
        address: string;
        /** The bank's name for the coins. The reading is in their base unit. */
        denom: string;
      };
    }
  | {
      /** A denomination's bank supply. An absent one is 0. */
      supply: {
        /** The bank's name for the coins. The reading is in their base unit. */
        denom: string;
      };
    }
  | {
      /** A part of the JSON that a contract keeps in an `Item`. */
      item: {
        /** The address of the contract whose storage is read. */
        contract: string;
        /** The storage key that the contract gave `Item::new`, such as `token_info`. */
        item: string;
        /** Up to 8 steps into the stored JSON. With none, the reading is the whole value. A `null`, or a path that leads nowhere, is a missing value. */
        path: Step[];
      };
    }
  | {
      /** A part of the JSON that a contract keeps in a `Map`. A key that is a tuple has several parts. */
      entry: {
        /** The address of the contract whose storage is read. */
        contract: string;
        /** The parts of the entry's key, in order. At least one. */
        key: KeyPart[];
        /** The namespace that the contract gave `Map::new`, such as `balance`. */
        map: string;
        /** Up to 8 steps into the stored JSON. With none, the reading is the whole value. A `null`, or a path that leads nowhere, is a missing value. */
        path: Step[];
      };
    }
  | {
      /** The id of the code that a contract runs, which changes when it is migrated to other code. */
      code_id: {
        /** The address of the contract whose code is watched. */
        contract: string;
      };
    }
  | {
      /** A contract's migration admin. It is the empty text if there is none. */
      admin: {
        /** The address of the contract whose admin is watched. */
        contract: string;
      };
    }
  | {
      /** Any entry of any store, such as a module's. */
      raw: {
        /** How the bytes or the integer found there are read. Defaults to `plain`. */
        encoding?: Encoding & string;
        /** Up to 8 protobuf field numbers that lead into the value. With none, the reading is the whole value. Protobuf leaves out a field that is zero or empty, so give such a reading a `default`. */
        fields: number[];
        /** The entry's whole key in that store: 1 to 512 bytes. */
        key: HexBinary;
        /** The store's name in the chain's state, such as `bank` or `oracle`. */
        store: string;
      };
    }
  | {
      /** A price that RedStone's signers give on both sides of the block's time. */
      redstone: {
        /** RedStone's id for the price, such as `ETH`. Case matters. */
        feed: string;
      };
    };
/** One step into JSON. */
export type Step =
  | {
      /** Goes to an object's member of this name. */
      key: string;
    }
  | {
      /** Goes to an array's element at this place, counting from 0. */
      index: number;
    };
/** A part of a map's key, which becomes bytes as it does in cw-storage-plus. */
export type KeyPart =
  | {
      /** A `String`, or an `Addr`. */
      text: string;
    }
  | {
      /** Raw bytes, for a `Vec<u8>` or a `&[u8]`. */
      bytes: HexBinary;
    }
  | {
      /** A number that becomes one byte. */
      u8: number;
    }
  | {
      /** A number that becomes 2 big-endian bytes. */
      u16: number;
    }
  | {
      /** A number that becomes 4 big-endian bytes. */
      u32: number;
    }
  | {
      /** A number, in a string, that becomes 8 big-endian bytes. */
      u64: Uint64;
    }
  | {
      /** A number, in a string, that becomes 16 big-endian bytes. */
      u128: Uint128;
    };
/** Bytes, in hex without `0x`. */
export type HexBinary = string;
/** An unsigned 128-bit integer, in a decimal string. Coins are counted in their base unit. */
export type Uint128 = string;
/**
 * How a raw value, or the protobuf field within it, becomes a reading.
 *
 * - `plain`: An integer field is unsigned, and bytes are UTF-8, such as the digits of an amount.
 * - `signed`: An integer field is in two's complement, as protobuf's `int64` is.
 * - `big_endian`: Bytes are an unsigned integer, with the most significant first.
 * - `hex`: Bytes become lower-case hex.
 */
export type Encoding = "plain" | "signed" | "big_endian" | "hex";
/** Creates a state validator, and takes no coins. No value can change, and the contract has no owner. */
export interface InstantiateMsg {
  /** The first trusted block, which also names the chain that is watched. It must be within the trusting period. The state after this block is the first that counts. */
  checkpoint: Checkpoint;
  /** What counts as an incident: from 1 to 16, with different names. `lookout deploy` compiles them. */
  conditions: Condition[];
  /** Whose prices count. Needed only if a condition reads a RedStone price. */
  redstone?: Redstone | null;
  /** How long ids, evidence and trusted blocks last. */
  timing: Timing;
}
/** The block that all trust starts from. The contract cannot check it, so each node must. */
export interface Checkpoint {
  /** A CometBFT header, as protobuf. */
  header: Binary;
  /** The validators that it names for the next block. At most 512. */
  next_validators: Validator[];
}
/** One of those who sign the watched chain's blocks. */
export interface Validator {
  /** The 32 bytes of its Ed25519 consensus key. */
  key: Binary;
  /** Its voting power, as CometBFT gives it. */
  power: Uint64;
}
/** A fact about a chain's state that is an incident while it is true. */
export interface Condition {
  /** It is an incident when this is true, and none when it is false or unknown. At most 16 deep, with 64 operators, numbers and names. */
  alert_if: Test;
  /** The start of its incidents' ids: 1 to 32 letters, digits, `_` and `-`, and not `frozen`. An id adds a colon and the Unix second at which its period began. */
  name: string;
  /** The values that it looks at: 1 to 8, with different names, each used by `alert_if`. */
  readings: Reading[];
}
/** A value that a condition takes from the watched chain's state, or from RedStone. */
export interface Reading {
  /** As a number, the value is divided by 10 to this power. At most 36. It defaults to 0 here, though RedStone's prices usually have 8. */
  decimals?: number;
  /** Stands in for a value that is missing, before `decimals` is applied. With `null`, a comparison of a missing value is unknown. A RedStone price takes none. */
  default?: string | null;
  /** What `alert_if` calls it: 1 to 32 letters, digits and `_`, with no digit first. It cannot be `abs`, `and`, `missing`, `not`, `or` or `time`. */
  name: string;
  /** Where the value is kept. */
  source: Source;
}
/** Whose RedStone prices count, and when they are published. */
export interface Redstone {
  /** How long after its date every node can have a package. Up to 3,600; defaults to 30. */
  delay_seconds?: number;
  /** The signers date their packages at the multiples of this. From 1 to 3,600; defaults to 10. */
  interval_seconds?: number;
  /** The Ethereum addresses of 1 to 32 trusted signers, as hex with or without `0x`. */
  signers: string[];
  /** For how many of the signers a condition must hold. From 1 to their number. */
  threshold: number;
}
/** A state validator's durations, all in seconds. */
export interface Timing {
  /** How long evidence counts after its onset. It has to outlast the protocol's notice, a round and that round's windows. From 1 to a third of `trusting_period_seconds`. */
  max_age_seconds: number;
  /** The time of a block's votes is rounded up to a whole number of these after its header's. Make it at least twice what a block usually takes. From 1 to 600. */
  onset_step_seconds: number;
  /** How long an id lasts, so that a lasting violation pays once in this time. Once it has paid, only a guardian protects the condition until the period ends, so keep it short. From a sixtieth of `max_age_seconds` to a year. */
  period_seconds: number;
  /** How long a block's validators are trusted. Keep it well under the watched chain's unbonding period. At most a year. */
  trusting_period_seconds: number;
}
/** What can be sent to a state validator. No message takes coins. A route is an anchor's number and the signed headers that lead on from it: the type `Route` of contracts/state-validator/src/evidence.rs, in postcard's format. */
export type ExecuteMsg =
  | {
      /** Makes a trusted block, or anchor, of each header on the route that is none yet. It fails if all are. Without an advance in each trusting period the client expires for good. Sent by anyone. */
      advance: {
        /** An anchor that has not expired, and 1 to 8 signed headers that follow from it, in postcard's format. */
        route: Binary;
      };
    }
  | {
      /** Shows two headers that no honest chain has both of: two of one height, or a higher one that is not later. From the lower of their heights on, nothing can be proven any more. The freeze is itself an incident, with the id `frozen`. Sent by anyone. */
      freeze: {
        /** A route to one of the headers, as in `advance`. A route without headers stands for its anchor. */
        first: Binary;
        /** A route to the header that conflicts with it. The order of the two does not matter. */
        second: Binary;
      };
    };
/** What can be asked of a state validator. */
export type QueryMsg =
  | {
      /** Judges a proof that a condition held in a past block. False proofs are `refused`. True ones are `lapsed` if they are too old, outlast their anchor, or are of a block that a freeze covers. */
      validate_alert: {
        /** A route to a signed header and a proof of each reading, or the evidence of a freeze: the type `Evidence` of contracts/state-validator/src/evidence.rs, in postcard's format. */
        evidence: Binary;
        /** The incident that another node has already proven in this round. If that is a breach, evidence that is no older stays good for the round, as does evidence that a freeze has covered since. Neither holds once the anchor has expired. */
        proven?: Incident | null;
      };
    }
  | {
      /** The evidence of a freeze. Without one it fails, as a contract cannot tell that all is well. */
      evidence: {};
    }
  | {
      /** Says that evidence is about the past. */
      nature: {};
    }
  | {
      /** What was fixed at instantiation. */
      config: {};
    }
  | {
      /** The latest trusted block, when trust in it ends, and any freeze. */
      light_client: {};
    }
  | {
      /** The trusted blocks, in the order in which they were added. Number 0 is the checkpoint. */
      anchors: {
        /** The most anchors to list: 30 by default, and never over 100. */
        limit?: number | null;
        /** Lists only anchors with a higher number than this. */
        start_after?: number | null;
      };
    }
  | {
      /** The validators that an anchor names for the block after it. */
      validators: {
        /** An anchor's `number`, which is not its height. One that does not exist is refused. */
        anchor: number;
      };
    };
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
/** Something that went wrong, as a validator names and dates it. */
export interface Incident {
  /** The same for all evidence of one event, because an id pays once. 1 to 128 printable ASCII characters, without spaces. */
  id: string;
  /** When every node could first have proven it. It counts only in rounds that open at least `notice_blocks` later. */
  onset: Onset;
}
/** Moves any Lookout contract to code of the same name and the same or a later version. Sent by the contract's migration admin. */
export interface MigrateMsg {}
/** A page of the trusted blocks. */
export interface AnchorsResponse {
  /** By number, which need not be the order of their heights. Empty past the last page. */
  anchors: Anchor[];
}
/** A block of the watched chain that the contract trusts. */
export interface Anchor {
  /** The block's 32-byte hash. Compare it with the watched chain's. */
  hash: HexBinary;
  /** The block's height on the watched chain. */
  height: number;
  /** CometBFT's hash of the validators that it names for the next block. */
  next_validators_hash: HexBinary;
  /** What a route calls it. The checkpoint is 0, and each new anchor takes the next number. */
  number: number;
  /** The time in its header, from which the trusting period runs. */
  time: Timestamp;
}
/** What was fixed when the state validator was instantiated. */
export interface ConfigResponse {
  /** What counts as an incident. Evidence names a condition by its place here, from 0. */
  conditions: Condition[];
  /** The watched chain, the timing and the price signers. */
  terms: Terms;
}
/** What a state validator holds besides its conditions. None of it can change. */
export interface Terms {
  /** The id of the chain that is watched, from the checkpoint's header. */
  chain_id: string;
  /** Whether the contract is on that chain. If so an onset is a height, unless the condition reads a RedStone price; otherwise it is a time. */
  is_own_chain: boolean;
  /** Whose prices count; `null` if no signers were given. */
  redstone?: Redstone | null;
  /** How long ids, evidence and trusted blocks last. */
  timing: Timing;
}
/** What a node should send now. */
export interface EvidenceResponse {
  /** Bytes for `alert` or `report`, as they are; `null` when all is well. */
  evidence?: Binary | null;
}
/** How the light client stands: the part of the contract that checks the watched chain's headers. */
export interface ClientResponse {
  /** How many blocks it trusts, with the checkpoint. None is ever removed. */
  anchor_count: number;
  /** When trust in `latest` ends. From then on the client cannot be advanced, and the contract has to be replaced. */
  expires_at: Timestamp;
  /** `null` unless someone has shown two conflicting headers. */
  freeze?: Freeze | null;
  /** The anchor with the latest time. */
  latest: Anchor;
  /** A block whose onset is this late or later cannot be proven without an advance. */
  proves_until: Timestamp;
  /** The time of the block that answers. */
  time: Timestamp;
}
/** The record that the watched chain's validators signed conflicting headers. Earlier blocks stay provable. */
export interface Freeze {
  /** The watched chain's first height whose header proves nothing. */
  from_height: number;
  /** The height, on the contract's chain, of the transaction that first froze it. */
  recorded_height: number;
  /** That block's time. No header with a later one proves anything, whatever its height. */
  recorded_time: Timestamp;
}
/** What kind of evidence a validator takes. */
export interface Nature {
  /** Whether evidence stays good after its condition has ended, as a proof about a past block does. A guardian then lets each onset act only once. */
  proves_past: boolean;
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
/** Who may sign the block after an anchor. */
export interface ValidatorsResponse {
  /** In CometBFT's order, which is how a route counts them. */
  validators: Validator[];
}
