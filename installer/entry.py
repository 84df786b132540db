"""Where the packaged application starts."""

import sys

from ossatura_app.cli import main

# The package has no interpreter of its own, so the 3D painter (window/scene/opengl.py) starts this program again.
if sys.argv[1:] == ["-P", "-m", "ossatura_app.window.scene.vtk_painter"]:
    from ossatura_app.window.scene.vtk_painter import serve

    serve()
else:
    sys.exit(main())
