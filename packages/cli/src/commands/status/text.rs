//! A status in words.

use std::fmt;

use cosmwasm_std::Uint128;
use lookout_api::response::{Alert, Node, NodeStatus, Phase, Resistance};
use lookout_toolkit::table::{Align, Table};
use lookout_toolkit::terms::{self, count, row};

use super::{Status, Undelivered};

impl Status {
    fn coins(&self, amount: Uint128) -> String {
        self.units.show(amount)
    }

    fn write_config(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let config = &self.config;
        writeln!(f, "Contract {} at height {}", self.contract, self.height)?;
        let (params, rules) = (&config.params, &config.rules);
        terms::write_in(f, params, rules, config.period_blocks, &self.units)?;
        let entry = match config.allowlisted {
            true => "by allowlist",
            false => "open",
        };
        row(f, "entry", entry)?;
        row(f, "validator", &config.params.validator)?;
        (self.attestation.iter()).try_for_each(|attestation| attestation.write(f))?;
        for each in &self.subscribers {
            let mut text = format!("{}, {} gas", each.address, each.gas_limit);
            if each.gas_limit_in(self.round.round) != Some(each.gas_limit) {
                text += &format!(", from round {}", each.from_round);
            }
            row(f, "subscriber", text)?;
        }
        row(f, "owner", &self.ownership.owner)?;
        (self.ownership.proposed.iter()).try_for_each(|to| row(f, "offered to", to))
    }

    fn write_round(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let round = &self.round;
        let (start, last) = (round.span.start, round.span.end.saturating_sub(1));
        writeln!(f, "\nRound {}, heights {start} to {last}", round.round)?;
        let current = round.windows.iter().find(|each| each.phase == round.phase);
        let until = current.map_or(last, |each| each.window.end.saturating_sub(1));
        let phase = match round.phase {
            Phase::Pending => "not open yet".into(),
            Phase::Alert => format!("alerts count up to height {until}"),
            Phase::Commit => format!("commits count up to height {until}"),
            Phase::Reveal => format!("reveals count up to height {until}"),
            Phase::Closed => "closed until the next round".into(),
        };
        row(f, "phase", phase)?;
        row(f, "on duty", count(round.members, "node"))?;
        row(f, "alerted", if round.alerted { "yes" } else { "no" })
    }

    fn write_money(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (resistance, funds) = (&self.resistance.figures, &self.funds);
        let bound = if resistance.at_most { "at most " } else { "" };
        let price = |of: &Resistance| {
            let (cost, nodes) = (self.coins(of.cost_of_silence), count(of.nodes, "node"));
            format!("{bound}{cost}, with {nodes}")
        };
        writeln!(f, "\nCost of silence, for one incident")?;
        row(f, "now", price(&resistance.now))?;
        row(f, "after exits", price(&resistance.after_exits))?;
        row(f, "roster", &self.roster)?;
        terms::write_caveats(f, &self.resistance.caveats)?;
        writeln!(f, "\nFunds")?;
        row(f, "staked", self.coins(funds.staked))?;
        row(f, "rewards owed", self.coins(funds.rewards))?;
        let (pool, promised) = (self.coins(funds.pool), self.coins(funds.promised));
        row(
            f,
            "pool",
            format_args!("{pool}, of which {promised} is promised"),
        )
    }

    fn write_alerts(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.alerts.is_empty() {
            return writeln!(f, "\nNo alerts so far.");
        }
        let columns = [
            ("round", Align::Right),
            ("height", Align::Right),
            ("incident", Align::Left),
            ("outcome", Align::Left),
        ];
        let rows = self.alerts.iter().map(|alert| self.alert_row(alert));
        write!(f, "\nRecent alerts\n{}", Table::new(columns, rows))?;
        for Undelivered { round, subscriber } in &self.undelivered {
            writeln!(
                f,
                "  Undelivered: lookout retry-notice {round} {subscriber}"
            )?;
        }
        Ok(())
    }

    fn alert_row(&self, alert: &Alert) -> [String; 4] {
        let incident = alert.incident.as_ref();
        let outcome = alert.settlement.as_ref().map(|settled| {
            let (payers, alerters) = (settled.payers, settled.alerters);
            let reward = self.coins(settled.reward_each);
            format!("{payers} paid, {alerters} earned {reward} each")
        });
        [
            alert.round.to_string(),
            alert.height.to_string(),
            incident.map_or("(missing reveals)".into(), |incident| incident.id.clone()),
            outcome.unwrap_or("still open".into()),
        ]
    }

    fn write_node(&self, f: &mut fmt::Formatter<'_>, node: &Node) -> fmt::Result {
        writeln!(f, "\nNode {}", node.address)?;
        let status = match node.status {
            NodeStatus::Joining => "on duty from the next round",
            NodeStatus::OnDuty => "on duty",
            NodeStatus::Leaving => "leaving, and still on duty",
            NodeStatus::OffDuty => "off duty; it can withdraw, or stake again",
        };
        row(f, "status", status)?;
        (node.leaves_at_height.iter()).try_for_each(|height| row(f, "leaves at", height))?;
        (node.seat.iter()).try_for_each(|seat| row(f, "seat", seat))?;
        row(f, "stake", self.coins(node.stake))?;
        row(f, "penalties left", node.penalties_left)?;
        row(f, "rewards", self.coins(node.rewards))?;
        (node.signer.iter()).try_for_each(|signer| row(f, "hot key", signer))
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_config(f)?;
        (self.state_validator.iter()).try_for_each(|conditions| conditions.fmt(f))?;
        self.write_round(f)?;
        self.write_money(f)?;
        (self.payroll.iter()).try_for_each(|wages| wages.fmt(f))?;
        self.write_alerts(f)?;
        self.incident.fmt(f)?;
        (self.subscriber_states.iter()).try_for_each(|state| write!(f, "\n{state}"))?;
        match (&self.node, &self.node_address) {
            (Some(node), _) => self.write_node(f, node),
            (None, Some(address)) => writeln!(f, "\n{address} is not a node."),
            (None, None) => Ok(()),
        }
    }
}
