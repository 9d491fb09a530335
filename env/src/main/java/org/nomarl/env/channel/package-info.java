/** What a learner may not know: gains, fading laws and the receiver, and the environments that draw from them. */
@NullMarked
package org.nomarl.env.channel;

import org.jspecify.annotations.NullMarked;
