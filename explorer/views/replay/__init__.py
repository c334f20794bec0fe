"""Replay: step through a plan, change it, and ask why."""

from explorer.views.replay.replaying import NO_SOURCES, replay_scene, respond_in_replay
