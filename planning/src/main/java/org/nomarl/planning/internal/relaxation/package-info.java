/**
 * The Lagrangian relaxation of a weakly coupled CMDP (Hawkins, 2003; Adelman and Mersereau, 2008): an upper bound on
 * the optimum, and an index policy. Both avoid the joint state space, which grows exponentially with the users.
 *
 * <ul>
 *   <li>A <em>context</em> x is what a user's BLER is conditioned on: its placement and its channel report or fading
 *       class. It is a Markov chain that actions do not affect. A <em>joint context</em> has one for each user.
 *   <li>A <em>service</em> j is what a transmission gives one user: a rate r, with a success probability in each
 *       context. An <em>offer</em> is an undominated transmission, seen as its users' services and its power.
 *   <li>A <em>region</em> confines each user's placement, which is fixed for an episode, to an interval. Each region
 *       has its own prices, and all share the multipliers.
 *   <li>A <em>price scale</em> is a factor on all prices, by which the index policy adapts to the remaining load.
 * </ul>
 *
 * <p>The CMDP maximises the throughput users' packets, subject to E[c_k] ≤ d_k for each limit k, with multiplier λ_k.
 * Let each reliable user i request services on its own. The users are then coupled only in that the access point must
 * supply what they request. That constraint is relaxed to hold in expectation, with a <em>price</em> p_i(t, x, j) ≥ 0
 * for each number t of slots left, context and service. With backlog b, next context x' and horizon T:
 *
 * <pre>
 * user subproblem   V_i(0, x, b)    = Σ_k λ_k · (cost under limit k of ending with backlog b)
 *                   m_i(t, x, b, j) = E[success of j · (V_i(t−1, x', b) − V_i(t−1, x', max(0, b − r_j)))]
 *                   V_i(t, x, b)    = E[V_i(t−1, x', b)] − max(0, max_j (m_i(t, x, b, j) − p_i(t, x, j)))
 * slot subproblem   R(t, x, a)      = E[packets of action a] + Σ_i p_i(t, x_i, service that a gives i)
 *                                     − Σ_k λ_k · E[throughput or energy cost of a under limit k]
 * dual function     g(p, λ)         = Σ_t E[max_a R(t, x, a)] − Σ_i E[V_i(T, x, payload_i)] + Σ_k λ_k · d_k
 * </pre>
 *
 * <p>Any constant part of a cost is moved into d_k. By weak duality, g bounds the optimum from above at all p, λ ≥ 0.
 * The index policy maximises R with each price replaced by the <em>marginal value</em> m at the user's actual backlog.
 *
 * <p>In order of use: {@link ServiceEnumeration} builds the problem, {@link PlacementRegions} cuts it, {@link
 * DualDescent} minimises g, {@link IndexPolicyFactory} builds policies, {@link IndexPolicySearch} tunes them, {@link ColumnSearch} adds more, and
 * {@link GivingUpTrials} has a mixture of them confirmed.
 */
@NullMarked
package org.nomarl.planning.internal.relaxation;

import org.jspecify.annotations.NullMarked;
