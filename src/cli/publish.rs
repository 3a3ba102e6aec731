//! `otolith report` and `otolith pack`, and `otolith bundle`, which the site's build runs.

pub mod bundle;
pub mod pack;
pub mod report;

use super::Failure;
use super::stock::Session;
use super::values::up_to;
use otolith::ensemble::MOST_TRIALS;

#[derive(clap::Args)]
struct Refits {
    /// Refits to make
    #[arg(long, default_value_t = 1000, value_parser = up_to(MOST_TRIALS))]
    trials: usize,
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// The results do not depend on it [default: all the machine's]
    #[arg(long, value_parser = up_to(1024))]
    threads: Option<usize>,
}

impl Refits {
    fn run(&self, session: &mut Session) -> Result<(), Failure> {
        session.threads = self.threads.unwrap_or(session.threads);
        session.refit(self.trials, self.seed)
    }
}
