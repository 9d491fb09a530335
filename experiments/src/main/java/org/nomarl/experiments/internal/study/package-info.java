/** Study files, their jobs and the ways to run them. Not part of the API. */
@NullMarked
package org.nomarl.experiments.internal.study;

import org.jspecify.annotations.NullMarked;
