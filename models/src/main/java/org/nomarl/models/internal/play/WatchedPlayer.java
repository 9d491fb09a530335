package org.nomarl.models.internal.play;

import org.nomarl.env.JointAction;
import org.nomarl.env.State;

/** A player whose slots a watcher sees too. */
public record WatchedPlayer(Episodes.Player player, Episodes.Watcher watcher) implements Episodes.Player {
    @Override
    public void begin(int lanes) {
        player.begin(lanes);
    }

    @Override
    public JointAction[] act(State[] states, int[] histories) {
        return player.act(states, histories);
    }

    @Override
    public void see(Slot slot) {
        player.see(slot);
        watcher.see(slot);
    }
}
