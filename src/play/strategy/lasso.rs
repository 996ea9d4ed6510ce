//! A loop with which Adam beats every bound, against Eve's best defence.

use super::adam::{LONGEST_STRETCH, Lasso};
use crate::budget::{Budget, Exhausted};
use crate::energy::{INFINITE, Player};
use crate::play::computer::advisor::Advisor;
use crate::play::computer::choosing::Style;
use crate::play::history::Play;

/// Lets the computers play on with so large a bound that Adam has to loop.
pub fn find_lasso(play: &Play, budget: &Budget) -> Result<Option<Lasso>, Exhausted> {
    let mut play = play.with_bound(i64::MAX);
    let mut advisor = Advisor::with_style(Style::Steady);
    if advisor.advise(&play, budget)?.shortfall != Some(INFINITE) {
        return Ok(None);
    }
    for _ in 0..LONGEST_STRETCH {
        let advice = advisor.advise(&play, budget)?;
        let (Some(best), Some(Player::Adam)) = (advice.best, advice.winner) else { break };
        let _ = play.push(best);
        if let Some(lasso) = play.lasso() {
            return Ok(Some(lasso));
        }
    }
    Ok(None)
}
