"""Copied into an installation that is on trial: under Wine 8, Qt hangs when it reads the desktop's settings."""

from PySide6.QtGui import QGuiApplication

QGuiApplication.setDesktopSettingsAware(False)
