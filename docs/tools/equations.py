"""Typesets the manual's equations: `uv run python -m docs.tools.equations`.

Each becomes an outline, so that neither the site nor the window needs a font, a script or the network to show it.
"""

from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextPath

from docs.tools.pictures import MANUAL

EQUATIONS = {
    "strength": r"a_r = v_r \; \min_j \; \mu_{rj}(x_j)",
    "centroid": r"\mu(y) = \max_r \; \min(a_r,\, \mu_r(y)) \qquad "
    r"T(x) = \dfrac{\int\; y\,\mu(y)\,dy}{\int\; \mu(y)\,dy}",
    "speed": r"\dfrac{dw}{dt} = \dfrac{T_s(x_0)}{T_s(x(t))}",
    "scatter": r"D_s = Z \; T_s(x) \qquad \mathrm{mean}(Z) = 1 \qquad \mathrm{sd}(Z) = \mathrm{cv}",
    "survival": r"R(t) = \exp\left(-\int_0^{\,t}\; \lambda_{s(u)}\,du\right)",
    "outcomes": r"p_k = \dfrac{L_k}{L_1 + L_2 + \ldots + L_m}",
    "measures": r"U = \dfrac{\mathrm{downtime}}{M} \qquad C = \sum_i\; c_i\,e^{-r\,t_i}",
    "margin": r"\mathrm{margin} = 1.96 \; \dfrac{\mathrm{sd}}{\sqrt{n}}",
    "regret": r"\mathrm{regret}_k(\tau) = J_k(\tau) - \min_u \, J_k(u)",
    "prior": r"\theta = m\;\theta_{\mathrm{expert}} \qquad "
    r"\ln m \sim \mathrm{Normal}(0,\,\sigma^2) \qquad \sigma = \dfrac{\ln \mathrm{EF}}{1.645}",
    "bayes": r"p(m \mid \mathrm{records}) \;\propto\; p(m) \; \prod_{\mathrm{assets}} p(y_1, \ldots, y_n \mid m)",
    "filter": r"f_k(z) \;\propto\; p(y_k \mid z) \; \sum_{z'}\; p(z \mid z')\, f_{k-1}(z')",
    "worth": r"W = \sum_k\; p_k \left(L_k^{\mathrm{\,no\ work}} - L_k^{\mathrm{\,after\ work}} - a_k\right) - c",
    "loss": r"L = c_{\mathrm{failure}} \, F(H) + c_{\mathrm{replacement}} \, u(H)",
    "distances": r"H = \sqrt{\dfrac{1}{2} \int\; (\sqrt{p} - \sqrt{q}\,)^2\,dt} \qquad "
    r"\mathrm{KL} = \dfrac{1}{2} \int\; (p - q)\,\ln\dfrac{p}{q}\;dt",
}
_COMMANDS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C"}
_UNITS = 20
"""To a pixel, so that whole numbers are fine enough."""


def svg_of(tex: str) -> str:
    outline = TextPath((0, 0), f"${tex}$", size=21 * _UNITS, prop=FontProperties(math_fontfamily="stix"))
    box = outline.get_extents().padded(4 * _UNITS)
    steps = "".join(
        _COMMANDS[code] + " ".join(f"{x - box.x0:.0f} {box.y1 - y:.0f}" for x, y in points.reshape(-1, 2))
        if code in _COMMANDS
        else "Z"
        for points, code in outline.iter_segments(simplify=False)
    )
    width = round(box.width / _UNITS)
    height = round(box.height / _UNITS)
    frame = f'width="{width}" height="{height}" viewBox="0 0 {width * _UNITS} {height * _UNITS}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {frame}><path fill="currentColor" d="{steps}"/></svg>\n'


if __name__ == "__main__":
    for name, tex in EQUATIONS.items():
        (MANUAL / "equations" / f"{name}.svg").write_text(svg_of(tex), encoding="utf-8", newline="\n")
