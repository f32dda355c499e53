local abs = math.abs
local function make_random()
  local seed = 74755
  return function() seed = (seed * 1309 + 13849) % 65536 return seed end
end
local function make_ball(random)
  return { x = random() % 500, y = random() % 500, vx = random() % 300 - 150, vy = random() % 300 - 150 }
end
local function bounce(ball)
  local bounced = false
  ball.x = ball.x + ball.vx
  ball.y = ball.y + ball.vy
  if ball.x > 500 then ball.x, ball.vx, bounced = 500, -abs(ball.vx), true end
  if ball.x < 0 then ball.x, ball.vx, bounced = 0, abs(ball.vx), true end
  if ball.y > 500 then ball.y, ball.vy, bounced = 500, -abs(ball.vy), true end
  if ball.y < 0 then ball.y, ball.vy, bounced = 0, abs(ball.vy), true end
  return bounced
end
local function count_bounces()
  local random, balls, bounces = make_random(), {}, 0
  for i = 1, 100 do balls[i] = make_ball(random) end
  for _ = 1, 50 do
    for i = 1, #balls do
      if bounce(balls[i]) then bounces = bounces + 1 end
    end
  end
  return bounces
end
local result
for _ = 1, 600 do result = count_bounces() end
print(result)
