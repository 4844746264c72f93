//! Every threshold at which the solver changes its method.

/// Where one method hands over to another. No answer is wrong under any values, but its spelling may differ.
///
/// The defaults were set on the benchmark systems, also with their variables shuffled.
#[derive(Clone, Debug)]
pub struct Policy {
    /// The bound on terms in the first round of a race. The `ctd2007` rows of a few milliseconds stay within it.
    pub first_terms: usize,
    /// The work of an attempt in the first round.
    pub first_work: u64,
    /// A proof that only makes an answer shorter is given up at a polynomial of this many terms,
    pub proof_terms: usize,
    /// or after this much work.
    pub proof_work: u64,
    /// Waking another thread costs about this much work.
    pub worth_sharing: u64,
    /// Below this much work of Ducos's algorithm, even planning an interpolation does not pay.
    pub worth_planning: u64,
    /// A Gröbner basis that has cost less reduces every row: skipping some would not pay for the proof.
    pub worth_skipping: u64,
    /// A polynomial with fewer terms is reduced sooner than it is factored.
    pub worth_factoring: usize,
    /// Equations whose degrees multiply to this much are solved modulo primes, if their solutions seem finitely many.
    pub worth_lifting: u64,
    /// The share, in percent, of the work of counting solutions by primes that an exact basis may take first.
    pub exact_share: u64,
    /// With fewer points, a lexicographic basis is short enough, and easier to read than Kronecker's form.
    pub many_points: usize,
    /// Sampling goes before subresultants once the sizes of two polynomials and the main degree multiply to more.
    pub sampled_size: usize,
    /// A normal form comes from pseudo-division up to this many terms, and three times as many for each free
    /// variable, since sampling is dense.
    pub exact_terms: usize,
    /// A polynomial with fewer terms is not worth a search for a smaller form.
    pub short_terms: usize,
    /// Division reduces after every step once the words of the divisor's initial times the steps are more.
    pub swelling: usize,
    /// An inequation is rewritten modulo a chain, and a piece decomposed without need, up to this many terms.
    pub small_terms: usize,
    /// A coefficient with this many terms may get a new parameter in its place.
    pub long_coefficient: usize,
}

impl Default for Policy {
    fn default() -> Self {
        Self {
            first_terms: 300,
            first_work: 6_000_000,
            proof_terms: 300,
            proof_work: 200_000_000,
            worth_sharing: 150_000,
            worth_planning: 100_000,
            worth_skipping: 600_000,
            worth_factoring: 12,
            worth_lifting: 24,
            exact_share: 10,
            many_points: 20,
            sampled_size: 600,
            exact_terms: 15,
            short_terms: 10,
            swelling: 20,
            small_terms: 40,
            long_coefficient: 6,
        }
    }
}

impl Policy {
    /// Thresholds so low that the small inputs of tests take the paths for large ones.
    pub fn lowered() -> Self {
        Self {
            first_terms: 1,
            first_work: 1000,
            proof_terms: 8,
            proof_work: 100_000,
            worth_sharing: 0,
            worth_planning: 0,
            worth_skipping: 0,
            worth_factoring: 2,
            worth_lifting: 0,
            exact_share: 0,
            many_points: 2,
            sampled_size: 0,
            exact_terms: 0,
            short_terms: 2,
            swelling: 0,
            small_terms: 2,
            long_coefficient: 2,
        }
    }
}
