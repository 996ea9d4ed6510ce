//! Hidden verdicts stay hidden.

use super::*;

#[test]
fn nothing_gives_a_hidden_verdict_away() {
    let leaks = [
        "least",
        "can force a win.",
        "regret = ",
        "r = 4",
        "c = 4",
        "K * K",
        "needs 4",
        "Eve wins",
        "Adam wins",
        "hardest",
        "see why",
    ];
    let tours = [
        "", "x", "y", "s", "S", "e", "\r", "\r\r", "\r\r!", "\r\rx", "\r\ry", "\r\rg", "\r\ra\r",
        "\r\r+", "\r\rg+", "\r\r.", "\r\r.f",
    ];
    let screen = |opening: &str, keys: &str| {
        Driver::new(Launch::Gallery).keys(opening).keys(keys).screen(140, 40)
    };
    let shown: String = tours.iter().map(|keys| screen("↓↓↓↓", keys)).collect();
    for leak in leaks {
        assert!(shown.contains(leak), "{leak:?} is never shown, so its absence shows nothing");
    }
    for keys in tours {
        let hidden = screen("v↓↓↓↓", keys);
        // The winner of a play that is over is no secret.
        let is_over = keys.contains('.');
        let leaked =
            leaks.iter().find(|&&leak| hidden.contains(leak) && !(is_over && leak == "Eve wins"));
        assert_eq!(leaked, None, "{keys:?}\n{hidden}");
    }
}

#[test]
fn an_open_proof_or_review_closes_when_the_verdicts_are_hidden() {
    for (keys, answer) in [("\r\rx", "Adam's strategy"), ("\r\rf!", "Better is")] {
        let mut driver = Driver::playing("patience", GameKind::Regret, Side::Eve);
        assert!(driver.keys(keys).screen(140, 40).contains(answer), "{}", driver.screen(140, 40));
        driver.app.context.answers.set_hidden(true);
        driver.settle();
        let screen = driver.screen(140, 40);
        assert!(!screen.contains(answer) && screen.contains("hidden with the verdict"), "{screen}");
    }
}
