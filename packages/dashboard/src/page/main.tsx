// The page: a form that names a contract, and that contract's dashboard.
import { render, type JSX } from "preact";
import type { Target } from "./chain";
import { Dashboard } from "./Dashboard";

/** The address bar holds the target, so that a view can be bookmarked and shared. */
function targetInUrl(): Target {
  const query = new URLSearchParams(location.search);
  const given = (name: string): string => query.get(name)?.trim() ?? "";
  return {
    rpc: given("rpc"),
    contract: given("contract"),
    payroll: given("payroll"),
    symbol: given("symbol"),
    exponent: given("exponent"),
  };
}

/** It drops the display unit, which may be wrong for another contract. */
function Form({ rpc, contract, payroll }: Target): JSX.Element {
  return (
    <form>
      <label>
        RPC address
        <input name="rpc" type="url" required defaultValue={rpc} placeholder="http://127.0.0.1:26657" />
      </label>
      <label>
        Contract
        <input name="contract" required defaultValue={contract} spellcheck={false} autocapitalize="off" />
      </label>
      <label>
        Payroll (optional)
        <input name="payroll" defaultValue={payroll} spellcheck={false} autocapitalize="off" />
      </label>
      <button>Show</button>
    </form>
  );
}

function App({ target }: { target: Target }): JSX.Element {
  const isNamed = target.rpc !== "" && target.contract !== "";
  return (
    <>
      <header>
        <h1>Lookout</h1>
        {isNamed && (
          <details>
            <summary>Change</summary>
            <Form {...target} />
          </details>
        )}
      </header>
      <main>
        {isNamed ? (
          <Dashboard target={target} />
        ) : (
          <section aria-label="Choose a deployment">
            <h2>Is your contract protected?</h2>
            <p>
              Name a chain's RPC address and a Lookout protocol contract. The page looks for its payroll, to
              see who is awake. It only reads, and needs no wallet.
            </p>
            <Form {...target} />
          </section>
        )}
      </main>
    </>
  );
}

render(<App target={targetInUrl()} />, document.body);
