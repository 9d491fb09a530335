/** Trains networks with PyTorch. It is the only package that starts DJL. */
@NullMarked
package org.nomarl.agents.internal.torch;

import org.jspecify.annotations.NullMarked;
