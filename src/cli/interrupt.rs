//! Ctrl-C, which long work notices in time to keep what it has done.

use signal_hook::consts::SIGINT;
use signal_hook::flag;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// While one lives, the first Ctrl-C is only noted. Any other ends the program as usual.
pub struct Watch {
    is_pressed: Arc<AtomicBool>,
}

impl Watch {
    pub fn start() -> Self {
        let is_pressed = Arc::new(AtomicBool::new(false));
        // Where no handler can be set, Ctrl-C just goes on ending the program.
        let _ = flag::register_conditional_default(SIGINT, is_pressed.clone())
            .and_then(|_| flag::register(SIGINT, is_pressed.clone()));
        Self { is_pressed }
    }

    pub fn is_pressed(&self) -> bool {
        self.is_pressed.load(Ordering::SeqCst)
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.is_pressed.store(true, Ordering::SeqCst);
    }
}
