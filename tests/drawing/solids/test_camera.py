"""The camera, against rays drawn from its eye."""

import numpy as np
import pytest

from fabricate.drawing.page import Box
from fabricate.drawing.solids.camera import Camera, axes_from


@pytest.mark.parametrize("seed", range(4))
def test_a_ray_from_the_eye_falls_on_one_spot_and_each_point_is_found_again(seed):
    random = np.random.default_rng(seed)
    target, point = random.uniform(-10, 10, (2, 3))
    eye = target + random.choice((-1, 1), 3) * random.uniform(40, 90, 3)
    camera = Camera.at(eye, target)._replace(scale=3.0, shift=5 + 7j)
    ray = eye + np.outer((0.5, 1, 2), point - eye)
    projected = camera.project(ray)
    assert np.allclose(projected[:, :2], projected[0, :2])
    assert (np.diff(projected[:, 2]) < 0).all()
    assert np.allclose(camera.unproject(projected), ray)
    assert camera.on_page(target) == [5 + 7j]


def test_a_camera_to_the_right_sees_the_front_on_its_left_and_is_not_mirrored():
    camera = Camera(axes_from(turn=90, tilt=0))
    assert camera.on_page(np.array([(0, 0, 1), (0, 1, 0)])) == pytest.approx([-1, 1j])


def test_a_fitted_camera_fills_the_box_one_way_and_centres_the_other():
    points = np.array([(0, 0, 0), (1, 1, 5)])  # the second is half way to the eye, so it looks twice as far out
    camera = Camera(distance=10).fitted(points, Box(10, 20, 100, 40))
    assert camera.on_page(points) == pytest.approx([40 + 20j, 80 + 60j])
    assert camera.scale == pytest.approx(20)


def test_a_point_behind_the_eye_is_refused():
    with pytest.raises(ValueError, match="behind"):
        Camera.at((0, 0, 10)).project(np.array([(0, 0, 11)]))
