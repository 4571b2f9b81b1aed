// The page: a form that names a contract, and that contract's dashboard.
import { render, type JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Target } from "./chain";
import { Dashboard } from "./Dashboard";

/** The address bar holds the target, so that a view can be bookmarked and shared. */
function targetInUrl(): Target {
  const query = new URLSearchParams(location.search);
  return { rpc: query.get("rpc")?.trim() ?? "", contract: query.get("contract")?.trim() ?? "" };
}

function App(): JSX.Element {
  const [target] = useState(targetInUrl);
  useEffect(() => {
    if (target.contract) document.title = `Lookout: ${target.contract}`;
  }, [target]);
  return (
    <>
      <header>
        <h1>Lookout</h1>
        <form>
          <label>
            RPC address
            <input
              name="rpc"
              type="url"
              required
              defaultValue={target.rpc}
              placeholder="http://127.0.0.1:26657"
            />
          </label>
          <label>
            Contract
            <input
              name="contract"
              required
              defaultValue={target.contract}
              spellcheck={false}
              autocapitalize="off"
            />
          </label>
          <button>Show</button>
        </form>
      </header>
      <main>
        {target.rpc && target.contract ? (
          <Dashboard target={target} />
        ) : (
          <p>
            Name a chain's RPC address and a Lookout protocol contract. This page only reads, and needs no
            wallet.
          </p>
        )}
      </main>
    </>
  );
}

render(<App />, document.body);
