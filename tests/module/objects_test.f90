! Objects that change, watch the run, or bring their limits; and progress for every kind of integral.
module objects
  use, intrinsic :: iso_fortran_env, only: int64, real64
  use quadrec
  implicit none

  integer :: reports = 0

  ! sin(omega x), which counts its calls and ends the run after `patience` of them.
  type, extends(quadrec_stateful_integrand) :: wave
    real(real64) :: omega = 1
    integer(int64) :: calls = 0, patience = huge(0_int64), reported_calls = 0
    real(real64) :: last_value = 0, last_error = 0
  contains
    procedure :: evaluate => evaluate_wave
    procedure :: progress => watch_wave
  end type wave

  type, extends(quadrec_stateful_complex_integrand) :: turning
    integer :: calls = 0
  contains
    procedure :: evaluate => evaluate_turning
  end type turning

  type, extends(quadrec_stateful_vector_integrand) :: moments
    integer :: calls = 0
  contains
    procedure :: evaluate => evaluate_moments
  end type moments

  type, extends(quadrec_stateful_batch_integrand) :: lorentzian
    integer :: batches = 0
  contains
    procedure :: evaluate => evaluate_lorentzian
  end type lorentzian

  ! The squared distance from the centre, over a disc or a ball.
  type, extends(quadrec_region_integrand) :: ball
    real(real64) :: radius
    integer(int64) :: calls = 0, patience = huge(0_int64)
  contains
    procedure :: evaluate => evaluate_ball
    procedure :: limits => limits_of_ball
    procedure :: progress => watch_ball
  end type ball

contains

  real(real64) function evaluate_wave(self, x)
    class(wave), intent(inout) :: self
    real(real64), intent(in) :: x
    self%calls = self%calls + 1
    evaluate_wave = sin(self%omega*x)
  end function evaluate_wave

  logical function watch_wave(self, calls, value, error)
    class(wave), intent(inout) :: self
    integer(int64), intent(in) :: calls
    real(real64), intent(in) :: value, error
    self%reported_calls = calls
    self%last_value = value
    self%last_error = error
    watch_wave = calls < self%patience
  end function watch_wave

  subroutine evaluate_lorentzian(self, x, y)
    class(lorentzian), intent(inout) :: self
    real(real64), intent(in) :: x(:)
    real(real64), intent(out) :: y(:)
    self%batches = self%batches + 1
    y = 1/(1 + x**2)
  end subroutine evaluate_lorentzian

  complex(real64) function evaluate_turning(self, x)
    class(turning), intent(inout) :: self
    real(real64), intent(in) :: x
    self%calls = self%calls + 1
    evaluate_turning = exp(cmplx(0, x, real64))
  end function evaluate_turning

  subroutine evaluate_moments(self, x, y)
    class(moments), intent(inout) :: self
    real(real64), intent(in) :: x
    real(real64), intent(out) :: y(:)
    self%calls = self%calls + 1
    y = [x, x**2]
  end subroutine evaluate_moments

  real(real64) function evaluate_ball(self, x)
    class(ball), intent(inout) :: self
    real(real64), intent(in) :: x(:)
    self%calls = self%calls + 1
    evaluate_ball = sum(x**2)
  end function evaluate_ball

  subroutine limits_of_ball(self, x, low, high)
    class(ball), intent(inout) :: self
    real(real64), intent(in) :: x(:)
    real(real64), intent(out) :: low, high
    high = sqrt(max(0d0, self%radius**2 - sum(x**2)))
    low = -high
  end subroutine limits_of_ball

  logical function watch_ball(self, calls, value, error)
    class(ball), intent(inout) :: self
    integer(int64), intent(in) :: calls
    real(real64), intent(in) :: value, error
    watch_ball = calls < self%patience .or. error < value*1d-20
  end function watch_ball

  logical function impatient(calls, value, error)
    integer(int64), intent(in) :: calls
    real(real64), intent(in) :: value, error
    reports = reports + 1
    impatient = calls < 200 .or. error < value*1d-30
  end function impatient

  real(real64) function rough(x)
    real(real64), intent(in) :: x
    rough = (2 + sin(3d3*x))*exp(-x**2)
  end function rough

  complex(real64) function complex_rough(x)
    real(real64), intent(in) :: x
    complex_rough = (1, 1)*rough(x)
  end function complex_rough

  subroutine rough_batch(x, y)
    real(real64), intent(in) :: x(:)
    real(real64), intent(out) :: y(:)
    y = 2 + sin(3d3*x)
  end subroutine rough_batch

  subroutine rough_vector(x, y)
    real(real64), intent(in) :: x
    real(real64), intent(out) :: y(:)
    y = rough(x)
  end subroutine rough_vector

  real function single_rough(x)
    real, intent(in) :: x
    single_rough = 2 + sin(3e2*x)
  end function single_rough
end module objects

program objects_test
  use checks
  use objects
  implicit none

  call test_changes()
  call test_limits()
  call test_progress_of_objects()
  call test_progress_everywhere()
  call test_vector_results()
  call test_batch_size()

contains

  subroutine test_batch_size()
    type(lorentzian) :: usual, larger
    type(quadrec_result) :: r(3)

    r = [integrate_batch(usual, -9, 20), integrate_batch(larger, -9, 20, batch_size=256), &
         integrate_batch(rough_batch, 0, 1, break_points=[0.5], batch_size=-1)]
    call check_near('larger batches', r(:2), atan(20d0) + atan(9d0))
    call check('are fewer, and give the same value', larger%batches < usual%batches .and. r(1)%value == r(2)%value)
    call check('a negative size', r(3)%status == quadrec_invalid_argument .and. index(r(3)%message(), 'batch_size') == 1)
  end subroutine test_batch_size

  subroutine test_changes()
    type(wave) :: f
    type(turning) :: g
    type(moments) :: h
    type(quadrec_result) :: r
    type(quadrec_complex_result) :: z
    type(quadrec_vector_result) :: v

    r = integrate(f, 0, pi)
    call check_near('stateful', r, 2d0)
    call check('its count', f%calls == r%evaluations)
    f%calls = 0
    r = integrate_weighted(f, quadrec_sine(1), 0, pi)
    call check('its count with a weight', abs(r%value - pi/2) < 1d-10 .and. f%calls == r%evaluations)
    call check_near('a constructed one', integrate(wave(omega=0.5d0), 0, pi), 2d0)
    z = integrate(g, 0, pi)
    call check('complex', abs(z%value - (0, 2)) < 1d-10 .and. g%calls == z%evaluations)
    v = integrate_vector(h, 2, 0, 6)
    call check('vector', all(abs(v%value - [18, 72]) < 1d-10) .and. h%calls == v%evaluations)
  end subroutine test_changes

  subroutine test_limits()
    type(ball) :: f
    type(quadrec_result) :: r

    f = ball(2d0)
    r = integrate_2d(f, -f%radius, f%radius)
    call check_near('disc', r, 8*pi)
    call check('its count', f%calls == r%evaluations)
    call check_near('ball', integrate_3d(ball(2d0), -2, 2), 128*pi/5)
    call check_near('a given limit replaces its own', integrate_2d(f, -2, 2, c=0), 4*pi)
    call check_near('in a box it has none', integrate_box(f, [0d0, 0d0], [3d0, 3d0]), 54d0)
  end subroutine test_limits

  subroutine test_progress_of_objects()
    type(wave) :: f
    type(ball) :: g
    type(quadrec_result) :: r

    f = wave(omega=1d4, patience=300)
    r = integrate(f, 0, 1)
    call check('an object stops the run', r%status == quadrec_stopped .and. f%calls >= 300 .and. f%calls < 500)
    call check('and is told the calls', f%reported_calls == f%calls .and. f%last_error > 0)
    f = wave(omega=1d4)
    r = integrate(f, 0, 1, more=quadrec_more_options(progress=impatient))
    call check('both are asked', r%status == quadrec_stopped .and. f%reported_calls >= 200)
    g = ball(1d0, patience=2000)
    r = integrate_3d(g, -1, 1, resolution=0.02)
    call check('a region stops the run', r%status == quadrec_stopped)
  end subroutine test_progress_of_objects

  subroutine check_stopped(what, status)
    character(*), intent(in) :: what
    integer, intent(in) :: status
    call check('progress of '//what, status == quadrec_stopped .and. reports > 0)
    reports = 0
  end subroutine check_stopped

  subroutine test_progress_everywhere()
    type(quadrec_more_options) :: more
    type(quadrec_result) :: r, two(2)
    type(quadrec_complex_result) :: z
    type(quadrec_vector_result) :: v

    more%progress => impatient
    reports = 0
    z = integrate(complex_rough, 0, 1, more=more)
    call check_stopped('a complex f', z%status)
    r = integrate(single_rough, 0, 1, more=more)
    call check_stopped('a single f', r%status)
    r = integrate_batch(rough_batch, 0, 1, more=more)
    call check_stopped('a batch', r%status)
    r = integrate_weighted(rough, quadrec_cosine(50), 0, 1, more=more)
    call check_stopped('a cosine', r%status)
    two = integrate_weighted(rough, [quadrec_sine(50), quadrec_sine(70)], 0, 1, more=more)
    call check_stopped('sines', two(2)%status)
    r = integrate_weighted(rough, quadrec_bessel_j(0, 50), 0, 1, more=more)
    call check_stopped('a Bessel weight', r%status)
    r = integrate_weighted(rough, quadrec_end_powers(-0.5), 0, 1, more=more)
    call check_stopped('end powers', r%status)
    z = integrate_weighted(complex_rough, quadrec_fourier(50), 0, 1, more=more)
    call check_stopped('a complex f and a weight', z%status)
    v = integrate_vector(rough_vector, 2, 0, 1, more=more)
    call check_stopped('a vector', v%status)
    v = integrate_weighted_vector(rough_vector, 2, quadrec_cosine(50), 0, 1, more=more)
    call check_stopped('a vector and a weight', v%status)
    r = principal_value(rough, 0, 1, 0.3, more=more)
    call check_stopped('a pole', r%status)
    two = principal_value(rough, 0, 1, [0.3d0, 0.4d0], more=more)
    call check_stopped('poles', two(1)%status)
    z = hilbert(complex_rough, 1, more=more)
    call check_stopped('a Hilbert transform', z%status)
    r = n_from_k(rough, 1, more=more)
    call check_stopped('n from k', r%status)
  end subroutine test_progress_everywhere

  ! The two names are one type, with or without `more`.
  subroutine test_vector_results()
    type(quadrec_vector_result) :: v
    type(quadrec_components_result) :: w

    w = integrate_vector(moments(), 2, 0, 6)
    v = integrate_vector(moments(), 2, 0, 6, more=quadrec_more_options(norm=quadrec_norm_each))
    call check('errors', all(v%errors < 1d-8) .and. all(w%errors < 1d-8) .and. all(abs(v%value - [18, 72]) < 1d-10))
    w%value = [1, 2]
    v = w%quadrec_vector_result
    call check('the parent component', all(v%value == [1, 2]) .and. .not. allocated(v%errors))
  end subroutine test_vector_results
end program objects_test
