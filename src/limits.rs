//! Every limit and default, in one place. `docs/limits.md` states them for users.

// Reading files.

// Reading models.

// Solving.

/// Solutions listed unless the user asks for another number.
pub(crate) const DEFAULT_LISTED: usize = 100;

// Writing.
